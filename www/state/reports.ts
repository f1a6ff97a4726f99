// How the last network and the last readings file were understood.

import { signal } from "@preact/signals";
import type { Case, Question, ReadingsImport, ReadingsOptions } from "../engine/types.js";

export interface Report {
  summary: string[];
  warnings: string[];
}

/** All that is needed to read a file, kept so that it can be read again with other choices. */
export interface ReadingsRequest {
  name: string;
  content: Uint8Array | string;
  options: ReadingsOptions;
  /** The case before the file came, and whether its readings stay beside the file's. */
  earlier: Case;
  keepsEarlier: boolean;
  /** The sensors that the file or the earlier case account for. Any others were entered since, and always stay. */
  accounted: string[];
}

export interface ReadingsReport extends ReadingsRequest {
  outcome: Omit<ReadingsImport, "case"> | { question: Question | null; message: string };
}

export const networkReport = signal<Report | null>(null);
export const readingsReport = signal<ReadingsReport | null>(null);
