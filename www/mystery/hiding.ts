// The worker's part of a mystery: the engine chooses the spill, and EPANET runs it if the water is real.

import * as engine from "../../pkg/full/headwater.js";
import { inputError } from "../engine/problem.js";
import type { Case, Progress } from "../engine/types.js";
import { simulate } from "../epanet/simulate.js";
import { reportProgress } from "../worker/expose.js";

/** Part of mystery format 1, since the town's links hold only a seed. */
const REAL_WATER = {
  sensing: { detection_limit: 0.1, error_rate: 0, seed: 0 },
  epanet: { strength: 100, decay: 0, frozen: false },
};

const progress: Progress = (_, share) => reportProgress("Hiding a spill", share);

/** The case with the readings of a seed's spill, which is its `truth`. */
async function hideSpill(source: Case, seed: number, samples: number): Promise<Case> {
  const json = JSON.stringify(source);
  if (!source.epanet) return engine.hideDrawnSpill(json, seed, samples);
  const steps = Math.max(0, ...source.sensors.map((sensor) => sensor.readings.length));
  for (const spill of engine.spillsToTry(json, seed)) {
    const spilt = await simulate(source, { spills: [spill], steps, ...REAL_WATER }, progress);
    if (!engine.isClearAlarm(JSON.stringify(spilt))) continue;
    // The player sees only yes or no, so the engine is given no more.
    return { ...spilt, method: "dilution", sensors: spilt.sensors.map(({ node, readings }) => ({ node, readings })) };
  }
  throw inputError("No spill that was tried raised a clear alarm. Add a sensor, or record more steps.");
}

export const hiding = {
  hideSpill,
  readMystery: engine.readMystery,
  mysteryLink: (source: Case, samples: number): string => engine.mysteryLink(JSON.stringify(source), samples),
  fittingSources: (source: Case): string[] => engine.fittingSources(JSON.stringify(source)),
};
