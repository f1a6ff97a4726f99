// The page's workers. Each has one job, so that a long one never holds up the answer.

import coreUrl from "../../pkg/core/headwater_bg.wasm?url";
import fullUrl from "../../pkg/full/headwater_bg.wasm?url";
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

/** Downloads an engine once, for all the workers that use it. */
function downloaded(url: string): () => Promise<ArrayBuffer> {
  let bytes: Promise<ArrayBuffer> | undefined;
  const download = async (): Promise<ArrayBuffer> => {
    const response = await fetch(url).catch(() => null);
    if (response?.ok) return response.arrayBuffer();
    bytes = undefined;
    throw inputError("Part of Headwater could not be downloaded. Check the connection, then reload the page.");
  };
  return () => (bytes ??= download());
}

const [core, full] = [downloaded(coreUrl), downloaded(fullUrl)];

/** Links, case files and other small jobs. */
export const tools = new Remote<CoreApi>(CoreWorker, core);
/** EPANET and the file readers. */
export const importer = new Remote<ImportApi>(ImportWorker, full);
export const layout = new Remote<LayoutApi>(LayoutWorker);

/** A solver of its own for one use, in whichever worker a case's method needs. */
export function solverPool(): (source: Case) => Remote<SolvingApi> {
  const binary = new Remote<SolvingApi>(CoreWorker, core);
  const dilution = new Remote<SolvingApi>(ImportWorker, full);
  return (source) => (source.method === "dilution" && source.epanet ? dilution : binary);
}
