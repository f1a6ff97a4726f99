// The engine without EPANET: all that the page needs until a file is imported.

import init, * as engine from "../../pkg/core/headwater.js";
import type { Case, Plume, Spill } from "../engine/types.js";
import { expose } from "./expose.js";
import { solving } from "./solving.js";

const api = {
  init: (wasm: ArrayBuffer): Promise<void> => init({ module_or_path: wasm }).then(() => {}),
  ...solving((caseJson) => new engine.Session(caseJson)),
  parseCase: engine.parseCase,
  parseLink: engine.parseLink,
  parsePattern: engine.parsePattern,
  checkFileSize: engine.checkFileSize,
  toLink: engine.toLink,
  spread: (source: Case, spills: Spill[]): Plume => engine.spread(JSON.stringify(source), spills),
};

export type CoreApi = typeof api;
expose(api);
