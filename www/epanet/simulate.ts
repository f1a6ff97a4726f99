// Fills a case's sensors from a simulated spill.

import { simulated, spread } from "../../pkg/full/headwater.js";
import { inputError } from "../engine/problem.js";
import type { Case, Dosing, Progress, Sensing, Sensor, Spill } from "../engine/types.js";
import { ignoreProgress } from "./importer.js";
import { withFlows } from "./model.js";
import { withProject } from "./project.js";
import { runQuality } from "./quality.js";

export interface Simulation {
  spills: Spill[];
  /** The length of every record. */
  steps: number;
  sensing: Sensing;
  /** Without this, the paper's binary spread is used. */
  epanet?: {
    /** mg/L in the water that leaves a source. */
    strength: number;
    /** First-order decay, per day. */
    decay: number;
    /** Whether the flows at the case's chosen moment hold throughout. */
    frozen: boolean;
  };
}

export async function simulate(
  source: Case,
  simulation: Simulation,
  progress: Progress = ignoreProgress,
): Promise<Case> {
  if (source.sensors.length === 0) throw inputError("Add a sensor first, so that there is something to read.");
  if (simulation.spills.length === 0) throw inputError("Choose a node to spill at.");
  const { spills, steps, sensing, epanet } = simulation;
  return fill(source, spills, epanet && dosingOf(source, spills, epanet), steps, sensing, progress);
}

/** What a faultless sensor at `node` would have read, over `steps`, of the simulated spill that made a case's readings. */
export async function readSpill(
  source: Case,
  node: string,
  steps: number,
  progress: Progress = ignoreProgress,
): Promise<Sensor> {
  if (!source.truth?.length) throw inputError("These readings were not simulated, so there is no spill to read.");
  if (source.detection_limit !== undefined && !source.dosing) {
    throw inputError("This case does not say how strong its spill was. Simulate the spill again first.");
  }
  const sensing = { detection_limit: source.detection_limit ?? 0, error_rate: 0, seed: 0 };
  const watched = { ...source, sensors: [{ node, readings: "" }] };
  return (await fill(watched, source.truth, source.dosing, steps, sensing, progress)).sensors[0];
}

function dosingOf(
  source: Case,
  spills: Spill[],
  { strength, decay, frozen }: NonNullable<Simulation["epanet"]>,
): Dosing {
  // A reading describes the step that just ended, so pouring "at step k" is dosing during the step before it.
  const timeBefore = (step: number): number => (source.epanet?.first_step_s ?? 0) + (step - 1) * (source.step_s ?? 60);
  const spans = spills.map(({ start, length }): [number, number] => [timeBefore(start), timeBefore(start + length)]);
  return { strength, decay, ...(frozen && { frozen_at_s: source.epanet?.at_s ?? 0 }), spans_s: spans };
}

async function fill(
  source: Case,
  spills: Spill[],
  dosing: Dosing | undefined,
  steps: number,
  sensing: Sensing,
  progress: Progress,
): Promise<Case> {
  const blank = { ...source, sensors: source.sensors.map(({ node }) => ({ node, readings: "0".repeat(steps) })) };
  const json = JSON.stringify(blank);
  // The binary spread checks the spills and the record's length before EPANET is given them.
  spread(json, spills);
  if (!dosing) return simulated(json, spills, sensing, null);
  const concentrations = await measure(blank, spills, dosing, sensing.detection_limit, progress);
  return { ...simulated(json, spills, sensing, concentrations), dosing };
}

/** By sensor and step, the concentration. */
async function measure(
  source: Case,
  spills: Spill[],
  { strength, decay, frozen_at_s: frozenAtS, spans_s: spans }: Dosing,
  detectionLimit: number,
  progress: Progress,
): Promise<number[][]> {
  if (!(strength > 0 && decay >= 0 && detectionLimit > 0)) {
    throw inputError("The strength and the detection limit must be above 0, and the decay must be 0 or more.");
  }
  if (spans.some(([fromS]) => fromS < 0))
    throw inputError("A spill cannot begin before the model does. Start it later.");
  const indexOf = (id: string): number => source.nodes.findIndex((node) => node.id === id) + 1;
  const run = {
    doses: spills.map(({ node }, at) => ({ node: indexOf(node), fromS: spans[at][0], untilS: spans[at][1] })),
    strength,
    decay,
    tolerance: detectionLimit / 1000,
    frozenAtS: frozenAtS ?? null,
    watched: source.sensors.map((sensor) => indexOf(sensor.node)),
    firstS: source.epanet?.first_step_s ?? 0,
    stepS: source.step_s ?? 60,
    steps: source.sensors[0].readings.length,
  };
  const endS = frozenAtS ?? run.firstS + run.steps * run.stepS;
  return withFlows(source, endS, progress, (network, flows, workspace) => {
    network.checkSolved(flows, endS);
    return withProject(workspace, network, (project) => runQuality(workspace, project, run, progress)).result;
  });
}
