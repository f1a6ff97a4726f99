// The engine for scripts in Node: `import { locate } from "headwater"`.

import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import * as engine from "../pkg/full/headwater.js";
import type { Case, EpanetRun, OpenedCase, Outlook, Posterior, Progress, Review } from "./engine/types.js";
import type { Onset, Spread } from "./engine/types.js";
import { directFlows, ignoreProgress } from "./epanet/importer.js";
import { type FileFormat, checkHasSpread, startSpreading, writeFile } from "./epanet/incident.js";
import { withFlows } from "./epanet/model.js";
import { prepareSession } from "./epanet/session.js";
import { settle } from "./node/helped.js";

export { type InputError, isInputError } from "./engine/problem.js";
export type * from "./engine/types.js";
export { type DrillRequest, drill } from "./epanet/drill.js";
export { bundledNetwork, directFlows, readNetwork, readReadings, withReadingsOf, withStep } from "./epanet/importer.js";
export { readSites, sheetNames, surveyReadings } from "./epanet/importer.js";
export { type FileFormat, startSpreading } from "./epanet/incident.js";
export { type PlaceRequest, place } from "./epanet/place.js";
export { startSession } from "./epanet/session.js";
export { type Simulation, readSpill, simulate } from "./epanet/simulate.js";

const WASM_FILE = "headwater.wasm";
engine.initSync({ module: readFileSync(new URL(WASM_FILE, import.meta.url)) });

export interface Located {
  posterior: Posterior;
  review: Review;
  /** Inference alone: neither the hydraulics nor the review. */
  solveMs: number;
  /** Present if `sampling` was asked for. */
  outlook?: Outlook;
  /** When the spill began, by the dilution method, if a reading is positive and a spill can explain it. */
  onset?: Onset;
  /** Present if `spread` was asked for. */
  spread?: Spread;
  /** The text of each of the `files` asked for. */
  files?: Partial<Record<FileFormat, string>>;
}

export interface LocateOptions {
  progress?: Progress;
  /** Asks the dilution method where some crews should sample at a step. */
  sampling?: { step: number; crews: number };
  /** The most that the dilution method may use. By default, all. The answer does not depend on it. */
  cores?: number;
  /** Asks it how far the spill has gone, and will in twelve hours. */
  spread?: boolean;
  /** The files to hand over. */
  files?: FileFormat[];
  /** How the readings were read, for the report: the `summary` of `readReadings`. */
  notes?: string[];
}

/** Solves a case by its method. Nodes appear in the result as their positions in `source.nodes`. */
export async function locate(
  source: Case,
  {
    progress = ignoreProgress,
    sampling,
    spread,
    files = [],
    notes,
    cores = availableParallelism(),
  }: LocateOptions = {},
): Promise<Located> {
  if (spread) checkHasSpread(source);
  const start = await prepareSession(source, progress);
  const began = performance.now();
  using session = start();
  settle(session, source, cores, progress);
  const posterior = session.posterior();
  const solveMs = performance.now() - began;
  const needsSpread = spread || (files.length > 0 && posterior.method === "dilution");
  using spreading = needsSpread ? await startSpreading(session, source) : undefined;
  if (spreading) for (let share = 0; share < 1; share = spreading.advance(200)) progress("Following the spread", share);
  const write = (format: FileFormat): string => writeFile(format, { session, spreading }, source, { sampling, notes });
  return {
    posterior,
    review: session.review(),
    solveMs,
    onset: engine.onset(session) ?? undefined,
    outlook: sampling && engine.outlook(session, sampling.step, sampling.crews, JSON.stringify(source)),
    spread: spread ? spreading?.finish(JSON.stringify(source)) : undefined,
    files: Object.fromEntries(files.map((format) => [format, write(format)])),
  };
}

/** EPANET's flows for an imported case, from time 0 to `untilS`. The Rust crate takes them as they are. */
export async function epanetRun(source: Case, untilS: number): Promise<EpanetRun> {
  return withFlows(source, untilS, ignoreProgress, (_, run) => run);
}

/** The dilution model's transport alone: the share of the water at a node, at each model time, that came from a dose. */
export async function spillFractions(
  source: Case,
  dose: { node: string; startS: number; endS: number },
  node: string,
  timesS: number[],
): Promise<Float32Array> {
  const [from, to] = [dose.node, node].map((id) => source.nodes.findIndex((other) => other.id === id));
  return withFlows(source, Math.max(0, ...timesS), ignoreProgress, (network, run) =>
    network.spillFractions(run, from, dose.startS, dose.endS, to, Float64Array.from(timesS)),
  );
}

/** Reads and checks the text of a case file or a report. */
export function openCase(json: string): Promise<OpenedCase> {
  return completed(() => engine.parseCase(json));
}

/** Reads and checks a link, or its fragment. */
export function openLink(link: string): Promise<OpenedCase> {
  return completed(() => engine.parseLink(link));
}

/** The fragment of a link to a case, to put after the site's address and a `#`. */
export function toLink(source: Case): string {
  return engine.toLink(JSON.stringify(source));
}

async function completed(open: () => OpenedCase): Promise<OpenedCase> {
  const opened = open();
  if (!opened.needs_hydraulics) return opened;
  const directed = await directFlows(opened.case);
  return { case: directed.case, warnings: [...opened.warnings, ...directed.warnings], needs_hydraulics: false };
}
