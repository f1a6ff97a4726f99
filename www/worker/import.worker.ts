// EPANET and the full engine, loaded on demand. A long run is cancelled by ending this worker.

import init, {
  BpReplay,
  exactSources,
  noticeableSpill,
  parseCase,
  parseMoment,
  parseTime,
} from "../../pkg/full/headwater.js";
import type { BpFrame, BpRun, Case, DrillOptions, NetworkImport, Sensor } from "../engine/types.js";
import {
  bundledNetwork,
  directFlows,
  readNetwork,
  readReadings,
  sheetNames,
  surveyReadings,
  withReadingsOf,
  withStep,
} from "../epanet/importer.js";
import { drill } from "../epanet/drill.js";
import { startSession } from "../epanet/session.js";
import { type Simulation, readSpill, simulate } from "../epanet/simulate.js";
import { hiding } from "../mystery/hiding.js";
import { expose, reportProgress } from "./expose.js";
import { following, forgetSpread } from "./following.js";
import { placing } from "./placing.js";
import { solving } from "./solving.js";

let replayed: { key: string; replay: BpReplay } | undefined;

/** Keeps the last run, so that stepping through it does not run it again. */
function replayOf(source: Case, damping: number | null): BpReplay {
  const caseJson = JSON.stringify(source);
  const key = `${damping} ${caseJson}`;
  if (replayed?.key !== key) {
    const replay = new BpReplay(caseJson, damping);
    replayed?.replay.free();
    replayed = { key, replay };
  }
  return replayed.replay;
}

const api = {
  init: (wasm: ArrayBuffer): Promise<void> => init({ module_or_path: wasm }).then(() => {}),
  ...solving((caseJson) => {
    forgetSpread();
    return startSession(JSON.parse(caseJson), reportProgress);
  }),
  ...following,
  ...hiding,
  ...placing,
  bundledNetwork,
  readNetwork,
  readReadings,
  surveyReadings,
  sheetNames,
  withReadingsOf,
  withStep,
  parseCase,
  parseTime,
  parseMoment: (text: string, source: Case): number => parseMoment(text, JSON.stringify(source)),
  noticeableSpill,
  bpRun: (source: Case, damping: number | null): BpRun => replayOf(source, damping).run(),
  bpFrame: (source: Case, damping: number | null, position: number, edge: number | null): BpFrame =>
    replayOf(source, damping).frame(position, edge),
  exactSources: (source: Case): (number | null)[] => exactSources(JSON.stringify(source)),
  drill: (source: Case, options: DrillOptions) => drill(source, { ...options, progress: reportProgress }),
  readSpill: (source: Case, node: string, steps: number): Promise<Sensor> =>
    readSpill(source, node, steps, reportProgress),
  directFlows: (source: Case): Promise<NetworkImport> => directFlows(source, reportProgress),
  simulate: (source: Case, simulation: Simulation): Promise<Case> => simulate(source, simulation, reportProgress),
};

export type ImportApi = typeof api;
expose(api);
