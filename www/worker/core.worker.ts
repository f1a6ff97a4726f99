// The engine without EPANET: all that the page needs until a file is imported.

import init, * as engine from "../../pkg/core/headwater.js";
import type { BpTrace, Case, Plume, Spill } from "../engine/types.js";
import { expose } from "./expose.js";
import { solving } from "./solving.js";

const api = {
  init: (wasm: ArrayBuffer): Promise<void> => init({ module_or_path: wasm }).then(() => {}),
  ...solving((source) => new engine.Session(JSON.stringify(source))),
  parseCase: engine.parseCase,
  parseLink: engine.parseLink,
  parsePattern: engine.parsePattern,
  checkFileSize: engine.checkFileSize,
  toLink: (source: Case): string => engine.toLink(JSON.stringify(source)),
  spread: (source: Case, spills: Spill[]): Plume => engine.spread(JSON.stringify(source), spills),
  traceBp: (source: Case): BpTrace => engine.traceBp(JSON.stringify(source)),
};

export type CoreApi = typeof api;
expose(api);
