// The engine for scripts in Node: `import { locate } from "headwater"`.

import { readFileSync } from "node:fs";
import * as engine from "../pkg/full/headwater.js";
import { borrow } from "./engine/problem.js";
import type { Case, OpenedCase, Posterior, Progress, Review } from "./engine/types.js";
import { directFlows, ignoreProgress } from "./epanet/importer.js";
import { startSession } from "./epanet/session.js";

export { type InputError, isInputError } from "./engine/problem.js";
export type * from "./engine/types.js";
export { bundledNetwork, directFlows, readNetwork, readReadings, withStep } from "./epanet/importer.js";
export { startSession } from "./epanet/session.js";
export { type Simulation, simulate } from "./epanet/simulate.js";

const WASM_FILE = "headwater.wasm";
engine.initSync({ module: readFileSync(new URL(WASM_FILE, import.meta.url)) });

export interface Located {
  posterior: Posterior;
  review: Review;
  /** Inference alone: neither the hydraulics nor the review. */
  solveMs: number;
}

/** Solves a case by its method. Nodes appear in the result as their positions in `source.nodes`. */
export async function locate(source: Case, progress: Progress = ignoreProgress): Promise<Located> {
  const began = performance.now();
  return borrow(await startSession(source, progress), (session) => {
    while (!session.advance(200)) progress("Solving", session.progress());
    const posterior = session.posterior();
    const solveMs = performance.now() - began;
    return { posterior, review: session.review(), solveMs };
  });
}

/** Reads and checks the text of a case file. */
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
