// How the last network and the last readings file were understood.

import { signal } from "@preact/signals";
import type { Question, ReadingsImport, ReadingsOptions } from "../engine/types.js";

export interface Report {
  summary: string[];
  warnings: string[];
}

export interface ReadingsReport {
  name: string;
  /** Kept, so that it can be read again with other options. */
  content: Uint8Array | string;
  options: ReadingsOptions;
  outcome: Omit<ReadingsImport, "case"> | { question: Question | null; message: string };
}

export const networkReport = signal<Report | null>(null);
export const readingsReport = signal<ReadingsReport | null>(null);
