// Runs a drill: EPANET simulates each spill in a disturbed copy of the model, and the ordinary solver seeks it.

import { Drilling } from "../../pkg/full/headwater.js";
import { inputError, isInputError } from "../engine/problem.js";
import type { Case, DrillOptions, DrillReport, DrillSpill, Progress } from "../engine/types.js";
import { directFlows, ignoreProgress } from "./importer.js";
import { withFlows, withNetwork } from "./model.js";
import { type Workspace, withProject } from "./project.js";
import { type QualityRun, runQuality } from "./quality.js";
import { startSession } from "./session.js";

export interface DrillRequest extends DrillOptions {
  progress?: Progress;
  /** Stops the drill, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

const SLICE_MS = 200;
const MG_PER_GRAM = 1000;
/** Roughly the share of a spill's time that goes on simulating it. */
const SIMULATING = 0.2;

/** Simulates seeded spills on a case's network and sensors, and reports how well they are noticed and found. */
export async function drill(
  source: Case,
  { progress = ignoreProgress, signal, ...options }: DrillRequest = {},
): Promise<DrillReport> {
  if (!source.epanet) throw inputError("A drill simulates spills in an EPANET network, and this network was drawn.");
  for (const name of ["spills", "seed"] as const) {
    const value = options[name] ?? 0;
    if (value !== value >>> 0) throw inputError(`A drill's ${name} must be a whole number, 0 or more and not huge.`);
  }
  const directed = source.pipes.length > 0 ? source : (await directFlows(source)).case;
  const drilling = withNetwork(directed, (network) => new Drilling(network, JSON.stringify(directed), options));
  try {
    return await runDrill(drilling, async (stage, share) => {
      progress(stage, share);
      // An abort can only arrive while the event loop has a turn.
      if (signal) await new Promise((resolve) => setTimeout(resolve));
      signal?.throwIfAborted();
    });
  } finally {
    drilling.free();
  }
}

async function runDrill(
  drilling: Drilling,
  checkpoint: (stage: string, share: number) => Promise<void>,
): Promise<DrillReport> {
  const [blank, spills, endS] = [drilling.blank(), drilling.spills(), drilling.endS()];
  await checkpoint("Solving the hydraulics", 0);
  // The copies are solved by whichever EPANET solves the model.
  const { modelReport, workspace } = await withFlows(blank, endS, ignoreProgress, (network, run, solvedIn) => {
    network.checkSolved(run, endS);
    return { modelReport: run.report, workspace: solvedIn };
  });
  for (let done = 0; done < spills; done++) {
    const reach = (share: number): Promise<void> =>
      checkpoint(`Spill ${done + 1} of ${spills}`, (done + share) / spills);
    const run = qualityRun(blank, drilling.spill());
    let concentrations: number[][] | null = null;
    for (let draw = 0; !concentrations; draw++) {
      await reach(0);
      concentrations = measure(workspace, drilling.copy(draw), run, modelReport);
    }
    const sensed = drilling.sense(concentrations);
    if (!sensed) continue;
    const session = await startSession(sensed);
    try {
      do await reach(SIMULATING + (1 - SIMULATING) * session.progress());
      while (!session.advance(SLICE_MS));
      drilling.judge(session);
    } finally {
      session.free();
    }
  }
  return drilling.report();
}

function qualityRun(blank: Case, spill: DrillSpill): QualityRun {
  const indexOf = (id: string): number => blank.nodes.findIndex((node) => node.id === id) + 1;
  const { start_s: fromS, end_s: untilS, grams_per_min: rates } = spill;
  return {
    doses: [{ node: indexOf(spill.node), fromS, untilS }],
    strength: 0,
    massAt: (timeS) => MG_PER_GRAM * rates[Math.floor((rates.length * (timeS - fromS)) / (untilS - fromS))],
    decay: spill.decay_per_day,
    tolerance: (blank.detection_limit ?? 0) / 1000,
    frozenAtS: null,
    watched: blank.sensors.map((sensor) => indexOf(sensor.node)),
    firstS: blank.epanet?.first_step_s ?? 0,
    stepS: blank.step_s ?? 60,
    steps: blank.sensors[0].readings.length,
  };
}

/** By sensor and step, the concentration in a copy of the model. Null if EPANET cannot solve that copy. */
function measure(workspace: Workspace, text: string, run: QualityRun, modelReport: string): number[][] | null {
  const copy = { epanetText: () => text, explainFailure: (message: string) => inputError(message) };
  try {
    const { result, report } = withProject(workspace, copy, (project) =>
      runQuality(workspace, project, run, ignoreProgress),
    );
    return Drilling.isSound(modelReport, report) ? result : null;
  } catch (error) {
    if (isInputError(error)) return null;
    throw error;
  }
}
