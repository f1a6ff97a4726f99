// What follows from a settled session, for the page and for scripts alike: the spread, and the files to hand over.

import { Handover, Spreading, forecastEnd } from "../../pkg/full/headwater.js";
import { borrow, inputError, isInputError } from "../engine/problem.js";
import type { Case, Session } from "../engine/types.js";
import { textOf, withFlows, withNetwork } from "./model.js";

export type FileFormat = "report" | "geojson" | "csv";

export interface FileOptions {
  /** For the report's next samples. By default one crew samples at the time of the last reading. */
  sampling?: { step: number; crews: number };
  /** How the readings' file was read, for the report. */
  notes?: string[];
}

export function checkHasSpread({ method, epanet }: Case): void {
  if (method !== "dilution" || !epanet)
    throw inputError("Only the dilution method says how far a spill has gone, and it needs an EPANET network.");
}

export function lastStep({ sensors }: Case): number {
  return Math.max(0, ...sensors.map((sensor) => sensor.readings.length - 1));
}

/** Call `free` on it when done. Where EPANET cannot solve the hours ahead, the forecast is shorter, and says so. */
export async function startSpreading(session: Session, source: Case): Promise<Spreading> {
  const solving = withFlows(
    source,
    forecastEnd(session),
    () => {},
    (_, run) => run,
  );
  const run = await solving.catch((error: unknown) => (isInputError(error) ? null : Promise.reject(error)));
  return withNetwork(source, (network) => new Spreading(session, network, run));
}

/** The text of a file. `source` may differ from the session's case in what no answer depends on. */
export function writeFile(
  format: FileFormat,
  { session, spreading }: { session: Session; spreading?: Spreading },
  source: Case,
  { sampling = { step: lastStep(source), crews: 1 }, notes = [] }: FileOptions,
): string {
  return borrow(new Handover(session, JSON.stringify(source)), (handover) => {
    if (spreading) handover.addSpread(spreading);
    if (format === "report") return handover.report(session, sampling.step, sampling.crews, notes);
    // The byte-order mark tells Excel that the names are UTF-8.
    return format === "csv" ? `\ufeff${handover.csv()}` : handover.geojson(source.epanet && textOf(source));
  });
}
