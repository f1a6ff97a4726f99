// How the case's network and readings file were understood. Undo and redo take these accounts along with the case.

import { batch, signal } from "@preact/signals";
import type { Case, Question, ReadingsImport, ReadingsOptions, Sensor, Survey } from "../../engine/types.js";
import { type Revision, revision } from "../document/document.js";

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
/** The last try at a file, which may have ended in a question. */
export const readingsReport = signal<ReadingsReport | null>(null);
/** The try that the case's readings came from, with the records that it left. */
export const readingsOrigin = signal<{ report: ReadingsReport; sensors: Sensor[] } | null>(null);

/** For when the readings are no longer a file's. */
export function forgetReadings(): void {
  [readingsReport.value, readingsOrigin.value] = [null, null];
}

const accounts = new WeakMap<Revision, [typeof networkReport.value, typeof readingsOrigin.value]>();
let shownWork = "";

revision.subscribe((now) => {
  const [known, isOtherWork] = [accounts.get(now), now.work !== shownWork];
  shownWork = now.work;
  if (!known) return void accounts.set(now, [networkReport.peek(), readingsOrigin.peek()]);
  const [network, origin] = known;
  batch(() => {
    networkReport.value = network;
    if (origin === readingsOrigin.peek() && !isOtherWork) return;
    readingsOrigin.value = origin;
    readingsReport.value = origin && {
      ...origin.report,
      form: readingsReport.peek()?.form ? origin.report.form : null,
    };
  });
});
