// Simulated spills, and readings taken from them afterwards.

import type { Simulation } from "../../epanet/simulate.js";
import { importer } from "../../worker/remotes.js";
import { sensors, steps } from "./document.js";
import { transform } from "../storage/importing.js";
import { inform } from "../view/notices.js";
import { runTask } from "../view/tasks.js";

export function simulateSpill(simulation: Simulation): void {
  void runTask("Simulating", async () => {
    await transform((source) => importer.call("simulate", source, simulation));
    if (sensors.peek().some(({ readings }) => readings.includes("1"))) return;
    inform("No sensor noticed this spill. Record more steps, spill upstream of a sensor, or make it stronger.");
  });
}

/** Fills a sensor's unread steps from the simulated spill that made the readings. */
export function readTruth(node: string): void {
  void runTask("Reading the spill", () =>
    transform(async (source) => {
      const read = await importer.call("readSpill", source, node, steps.peek());
      const hasConcentrations = source.sensors.some((sensor) => sensor.concentrations?.length);
      const filled = source.sensors.map((sensor) => {
        if (sensor.node !== node) return sensor;
        const isKnown = (step: number): boolean => /[01]/.test(sensor.readings[step] ?? "");
        const readings = Array.from(read.readings, (bit, step) => (isKnown(step) ? sensor.readings[step] : bit)).join(
          "",
        );
        const measured = read.concentrations?.map((value, step) =>
          isKnown(step) ? (sensor.concentrations?.[step] ?? null) : value,
        );
        return { node, readings, concentrations: hasConcentrations ? measured : undefined };
      });
      return { ...source, sensors: filled };
    }),
  );
}
