// Simulated spills, and readings taken from them afterwards.

import type { Case } from "../../engine/types.js";
import type { Simulation } from "../../epanet/simulate.js";
import { importer } from "../../worker/remotes.js";
import { current, sensors, steps, undo } from "./document.js";
import { withoutSamples } from "./samples.js";
import { transform } from "../storage/importing.js";
import { complain, inform } from "../view/notices.js";
import { forgetReadings } from "../view/reports.js";
import { runTask } from "../view/tasks.js";

export function simulateSpill(simulation: Simulation): void {
  void runTask("Simulating", async () => {
    let hadSamples = false;
    const simulated = (source: Case): Promise<Case> => {
      hadSamples = Boolean(source.samples?.length);
      return importer.call("simulate", withoutSamples(source), simulation);
    };
    await transform(simulated, () => {
      forgetReadings();
      announce(hadSamples);
    });
  });
}

function announce(hadSamples: boolean): void {
  const isNoticed = sensors.peek().some(({ readings }) => readings.includes("1"));
  const text = [
    !isNoticed && "No sensor noticed this spill. Record more steps, spill upstream of a sensor, or make it stronger.",
    hadSamples && "The log of samples was cleared, since they were not of this spill.",
  ].filter(Boolean);
  const simulated = current.peek();
  // After a later edit, the history's own undo would take back that one.
  const run = (): void =>
    current.peek() === simulated ? undo() : complain("The case has changed since. Ctrl+Z goes back step by step.");
  if (text.length > 0) inform(text.join(" "), hadSamples ? { label: "Undo", run } : undefined);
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
