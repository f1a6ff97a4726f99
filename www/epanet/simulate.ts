// Fills a case's sensors from a simulated spill.

import { simulated, spread } from "../../pkg/full/headwater.js";
import { inputError } from "../engine/problem.js";
import type { Case, Progress, Sensing, Spill } from "../engine/types.js";
import { ignoreProgress } from "./importer.js";
import { flowsOf } from "./model.js";
import { loadEpanet, withProject } from "./project.js";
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
  const sensors = source.sensors.map(({ node }) => ({ node, readings: "0".repeat(simulation.steps) }));
  const blank = JSON.stringify({ ...source, sensors });
  // The binary spread checks the spills and the record's length before EPANET is given them.
  spread(blank, simulation.spills);
  const concentrations = simulation.epanet ? await measure(source, simulation, simulation.epanet, progress) : null;
  return simulated(blank, simulation.spills, simulation.sensing, concentrations);
}

async function measure(
  source: Case,
  { spills, steps, sensing }: Simulation,
  { strength, decay, frozen }: NonNullable<Simulation["epanet"]>,
  progress: Progress,
): Promise<number[][]> {
  if (!(strength > 0 && decay >= 0 && sensing.detection_limit > 0)) {
    throw inputError("The strength and the detection limit must be above 0, and the decay must be 0 or more.");
  }
  const [stepS, firstS, atS] = [source.step_s ?? 60, source.epanet?.first_step_s ?? 0, source.epanet?.at_s ?? 0];
  const indexOf = (id: string): number => source.nodes.findIndex((node) => node.id === id) + 1;
  // A reading describes the step that just ended, so pouring "at step k" is dosing during the step before it.
  const timeBefore = (step: number): number => firstS + (step - 1) * stepS;
  const doses = spills.map(({ node, start, length }) => ({
    node: indexOf(node),
    fromS: timeBefore(start),
    untilS: timeBefore(start + length),
  }));
  if (doses.some((dose) => dose.fromS < 0))
    throw inputError("A spill cannot begin before the model does. Start it later.");

  const endS = frozen ? atS : firstS + steps * stepS;
  const [network, flows] = await flowsOf(source, endS, progress);
  network.checkSolved(flows, endS);
  const workspace = await loadEpanet();
  const watched = source.sensors.map((sensor) => indexOf(sensor.node));
  const tolerance = sensing.detection_limit / 1000;
  const run = { doses, strength, decay, tolerance, frozenAtS: frozen ? atS : null, watched, firstS, stepS, steps };
  return withProject(workspace, network, (project) => runQuality(workspace, project, run, progress)).result;
}
