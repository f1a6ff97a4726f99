// The page's workers. The answer has one to itself, so that no other job holds it up.

import coreUrl from "../../pkg/core/headwater_bg.wasm?url";
import fullUrl from "../../pkg/full/headwater_bg.wasm?url";
import { setClock } from "../engine/clock.js";
import { inputError } from "../engine/problem.js";
import type { Case } from "../engine/types.js";
import type { CoreApi } from "./core.worker.js";
import CoreWorker from "./core.worker.ts?worker";
import type { ImportApi } from "./import.worker.js";
import ImportWorker from "./import.worker.ts?worker";
import type { LayoutApi } from "./layout.worker.js";
import LayoutWorker from "./layout.worker.ts?worker";
import { Remote } from "./remote.js";
import type { SolvingApi } from "./solving.js";

/** Loads a part once, for all that use it, unless that fails. */
function once<Part>(load: () => Promise<Part>): () => Promise<Part> {
  let loading: Promise<Part> | undefined;
  const refuse = (): never => {
    loading = undefined;
    throw inputError("Part of Headwater could not be downloaded. Check the connection, then reload the page.");
  };
  return () => (loading ??= load().catch(refuse));
}

async function download(url: string): Promise<ArrayBuffer> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(response.statusText);
  return response.arrayBuffer();
}

const core = once(() => download(coreUrl));

/** Lets the page put times into words. The full engine waits for this, so whatever it opens can be shown. */
export const loadClock = once(async () => {
  const [engine, bytes] = await Promise.all([import("../../pkg/core/headwater.js"), core()]);
  await engine.default({ module_or_path: bytes });
  setClock(engine);
});

const full = once(async () => (await Promise.all([download(fullUrl), loadClock()]))[0]);

/** Links, phase diagrams and other jobs that come in small pieces. */
export const tools = new Remote<CoreApi>(CoreWorker, core);
/** EPANET and the file readers. */
export const importer = new Remote<ImportApi>(ImportWorker, full);
/** A drill can take minutes, and no import should wait for it. */
export const driller = new Remote<ImportApi>(ImportWorker, full);
export const newHelper = (): Remote<SolvingApi> => new Remote(ImportWorker, full);
/** The dilution method's answer, and what follows from it. */
export const diluter = new Remote<ImportApi>(ImportWorker, full);
/** Placing sensors can take a minute, and keeps its table for the next question. */
export const placer = new Remote<ImportApi>(ImportWorker, full);
export const layout = new Remote<LayoutApi>(LayoutWorker);

/** The solvers for one use, chosen by a case's method. Each that is not given gets a worker of its own. */
export function solverPool(
  binary: Remote<SolvingApi> = new Remote(CoreWorker, core),
  dilution: Remote<SolvingApi> = new Remote(ImportWorker, full),
): (source: Case) => Remote<SolvingApi> {
  return (source) => (source.method === "dilution" && source.epanet ? dilution : binary);
}
