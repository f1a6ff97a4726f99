// EPANET and the full engine, loaded on demand. A long run is cancelled by ending this worker.

import init, { noticeableSpill, outlook, parseTime } from "../../pkg/full/headwater.js";
import type { Case, NetworkImport, Sensor } from "../engine/types.js";
import {
  bundledNetwork,
  directFlows,
  readNetwork,
  readReadings,
  withReadingsOf,
  withStep,
} from "../epanet/importer.js";
import { startSession } from "../epanet/session.js";
import { type Simulation, readSpill, simulate } from "../epanet/simulate.js";
import { expose, reportProgress } from "./expose.js";
import { solving } from "./solving.js";

const api = {
  init: (wasm: ArrayBuffer): Promise<void> => init({ module_or_path: wasm }).then(() => {}),
  ...solving((caseJson) => startSession(JSON.parse(caseJson), reportProgress), outlook),
  bundledNetwork,
  readNetwork,
  readReadings,
  withReadingsOf,
  withStep,
  parseTime,
  noticeableSpill,
  readSpill: (source: Case, node: string, steps: number): Promise<Sensor> =>
    readSpill(source, node, steps, reportProgress),
  directFlows: (source: Case): Promise<NetworkImport> => directFlows(source, reportProgress),
  simulate: (source: Case, simulation: Simulation): Promise<Case> => simulate(source, simulation, reportProgress),
};

export type ImportApi = typeof api;
expose(api);
