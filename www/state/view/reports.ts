// How the last network and the last readings file were understood.

import { signal } from "@preact/signals";
import type { Case, Question, ReadingsImport, ReadingsOptions, Survey } from "../../engine/types.js";

export interface Report {
  summary: string[];
  warnings: string[];
}

/** All that is needed to read a file, kept so that it can be read again with other choices. */
export interface ReadingsRequest {
  name: string;
  content: Uint8Array | string;
  options: ReadingsOptions;
  /** Whether the options hold the answers that the case remembered, so that one left out is not wanted. */
  hasAllAnswers?: boolean;
  /** The case before the file came, and whether its readings stay beside the file's. */
  earlier: Case;
  keepsEarlier: boolean;
  /** The sensors that the file or the earlier case account for. Any others were entered since, and always stay. */
  accounted: string[];
}

export interface ReadingsReport extends ReadingsRequest {
  outcome: (Omit<ReadingsImport, "case"> & Pick<Case, "calendar">) | { question: Question | null; message: string };
  /** What is shown while the user says how to read the file. There is no survey until a sheet is chosen. */
  form: { survey: Survey | null; sheets: string[] } | null;
}

/** Gets the report as it is when its turn comes, so that quick changes add up. */
export type ReadingsChange = (latest: ReadingsReport) => Partial<ReadingsRequest>;

export const networkReport = signal<Report | null>(null);
export const readingsReport = signal<ReadingsReport | null>(null);
