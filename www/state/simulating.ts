// Simulated spills, and grab samples taken from them.

import type { Simulation } from "../epanet/simulate.js";
import { importer } from "../worker/remotes.js";
import { work } from "./document.js";
import { paint } from "./edits.js";
import { transform } from "./importing.js";
import { runTask } from "./tasks.js";

/** A case holds its true spills, but not how they were dosed. This stands in for one that was opened. */
const USUAL_DOSING = { strength: 100, decay: 0, frozen: false };

/** By piece of work, how its last spill was dosed. */
const dosings = new Map<string, Simulation["epanet"]>();

export function simulateSpill(simulation: Simulation): void {
  const name = work.peek();
  void runTask("Simulating", async () => {
    await transform((source) => importer.call("simulate", source, simulation));
    dosings.set(name, simulation.epanet);
  });
}

export function truthDosing(): NonNullable<Simulation["epanet"]> {
  return dosings.get(work.peek()) ?? USUAL_DOSING;
}

/** Takes a grab sample from the simulated spill that made the readings. */
export function sampleTruth(node: string, step: number): void {
  void runTask("Sampling", () =>
    transform(async (source) => {
      const sensing = { detection_limit: source.detection_limit ?? 0, error_rate: 0, seed: 0 };
      const simulation = { spills: source.truth ?? [], steps: step + 1, sensing, epanet: truthDosing() };
      const sampled = await importer.call("simulate", { ...source, sensors: [{ node, readings: "" }] }, simulation);
      return paint(node, step, step, sampled.sensors[0].readings.endsWith("1") ? "1" : "0")(source);
    }),
  );
}
