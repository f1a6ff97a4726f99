// The engine without EPANET: all that the page needs until a file is imported.

import init, * as engine from "../../pkg/core/headwater.js";
import { borrow } from "../engine/problem.js";
import type { Case, Plume, Spill } from "../engine/types.js";
import { expose } from "./expose.js";
import { solving } from "./solving.js";

const REHEARSAL_MS = 40;

/** Does a little of a phase diagram's work, for no result. */
function rehearse(caseJson: string): void {
  borrow(new engine.Session(caseJson), (session) => {
    for (let at = 0, end = performance.now() + REHEARSAL_MS; performance.now() < end; at++) {
      session.setFields({ lambda: at % 10, gamma: at % 7, eta: 8, beta: 100 });
      session.advance(REHEARSAL_MS);
      session.probe(0);
    }
  });
}

const api = {
  init: (wasm: ArrayBuffer): Promise<void> => init({ module_or_path: wasm }).then(() => {}),
  ...solving((caseJson) => new engine.Session(caseJson)),
  rehearse,
  parseLink: engine.parseLink,
  parsePattern: engine.parsePattern,
  checkFileSize: engine.checkFileSize,
  toLink: engine.toLink,
  spread: (source: Case, spills: Spill[]): Plume => engine.spread(JSON.stringify(source), spills),
};

export type CoreApi = typeof api;
expose(api);
