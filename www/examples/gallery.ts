// The examples. Those on real networks make their readings by simulation, each time they are opened.

import type { Case, Fields, Spill } from "../engine/types.js";
import type { Simulation } from "../epanet/simulate.js";
import { complain } from "../state/view/notices.js";
import { importer } from "../worker/remotes.js";
import { CHAIN, FOUR_NODES, TWO_SENSORS } from "./drawn.js";
import { MODENA, downloadModena } from "./modena.js";
import { SKETCHES } from "./networks/sketches.js";

/** Enough of a network for a thumbnail. */
export interface Sketch {
  /** Coordinates, by node ID. */
  places: Record<string, number[]>;
  links: string[][];
  sensors: string[];
}

export interface Example {
  /** As in the link `#example=name`. */
  name: string;
  title: string;
  /** The idea, in a few words. */
  teaches: string;
  /** None for a network that is not bundled. */
  sketch?: Sketch;
  notice: string;
  credit?: string;
  view?: string;
  /** Null if it needs something from the user first. */
  build(checkpoint: () => void): Promise<Case | null>;
}

interface Experiment {
  sensors: string[];
  spill: Spill;
  steps: number;
  fields?: Partial<Fields>;
  /** Without one, the paper's binary spread makes the readings. */
  detectionLimit?: number;
}

const ANYTOWN: Sketch = { ...SKETCHES["anytown-1"], sensors: ["9"] };
const NET3: Sketch = { ...SKETCHES["net3-1"], sensors: ["167", "213", "149", "117", "253"] };

function sketchOf({ nodes, pipes, sensors }: Case): Sketch {
  return {
    places: Object.fromEntries(nodes.map(({ id, x, y }) => [id, [x ?? 0, y ?? 0]])),
    links: pipes.map(({ from, to }) => [from, to]),
    sensors: sensors.map(({ node }) => node),
  };
}

/** One of the paper's experiments: steady flows, and BP. */
async function simulated(outline: Case, { sensors, spill, steps, fields, detectionLimit }: Experiment): Promise<Case> {
  const watched = sensors.map((node) => ({ node, readings: "" }));
  const directed = await importer.call("directFlows", {
    ...outline,
    method: "bp",
    sensors: watched,
    fields: { ...outline.fields, ...fields },
  });
  const simulation: Simulation = {
    spills: [spill],
    steps,
    sensing: { detection_limit: detectionLimit ?? 0, error_rate: 0, seed: 1 },
    epanet: detectionLimit ? { strength: 100, decay: 0, frozen: true } : undefined,
  };
  return importer.call("simulate", directed.case, simulation);
}

async function anytown(experiment: Omit<Experiment, "sensors" | "steps">): Promise<Case> {
  return simulated(await importer.call("bundledNetwork", "anytown-1", ""), {
    sensors: ANYTOWN.sensors,
    steps: 2400,
    ...experiment,
  });
}

/** A spill in Net3's changing flows, read every quarter of an hour. */
async function net3(spill: Spill, steps: number): Promise<Case> {
  const outline = await importer.call("bundledNetwork", "net3-1", "");
  const sensors = NET3.sensors.map((node) => ({ node, readings: "" }));
  const directed = await importer.call("directFlows", { ...outline, step_s: 900, sensors });
  return importer.call("simulate", directed.case, {
    spills: [spill],
    steps,
    sensing: { detection_limit: 0.1, error_rate: 0, seed: 1 },
    epanet: { strength: 100, decay: 0, frozen: false },
  });
}

export async function modenaCase(file: Uint8Array): Promise<Case> {
  const outline = (await importer.call("readNetwork", file, "")).case;
  return simulated(outline, {
    sensors: ["28"],
    spill: { node: "19", start: 11, length: 3 },
    steps: 240,
    detectionLimit: 1,
  });
}

let isModenaRequested = false;

/** Whether the user was just asked for the Modena file. */
export function takeModenaRequest(): boolean {
  const wasRequested = isModenaRequested;
  isModenaRequested = false;
  return wasRequested;
}

export const MODENA_EXAMPLE: Example = {
  name: "modena",
  title: "Modena",
  teaches: "How dilution can mislead BP",
  notice:
    "The spill is at node 19, but the sensor misses its most dilute path, so BP names node 10, as the paper does.",
  credit: "Downloads the network from WaterBenchmarkHub when you click.",
  async build(checkpoint) {
    const file = await downloadModena();
    checkpoint();
    if (file) return modenaCase(file);
    isModenaRequested = true;
    const action = { label: "Get modena.inp", run: () => void open(MODENA.url, "_blank", "noreferrer") };
    complain(
      "The Modena network could not be downloaded, or was not the file expected. Drop modena.inp here to go on.",
      action,
    );
    return null;
  },
};

const WNTR = "Network from WNTR (Sandia National Laboratories), BSD licence.";

export const EXAMPLES: Example[] = [
  {
    name: "four-nodes",
    title: FOUR_NODES.title ?? "",
    teaches: "How the costs choose between stories",
    sketch: sketchOf(FOUR_NODES),
    notice: "Raise γ past λ, and one source that pours three times gives way to two that pour once.",
    credit: "A reconstruction of the paper's example from its text.",
    build: async () => FOUR_NODES,
  },
  {
    name: "chain",
    title: CHAIN.title ?? "",
    teaches: "Why some nodes cannot be told apart",
    sketch: sketchOf(CHAIN),
    notice:
      "Every node of a chain leaves the same pattern, only earlier or later. They are twins, and share the blame.",
    build: async () => CHAIN,
  },
  {
    name: "two-sensors",
    title: TWO_SENSORS.title ?? "",
    teaches: "What a second sensor adds",
    sketch: sketchOf(TWO_SENSORS),
    notice: "Either sensor alone leaves four suspects. The gap between their two pulses leaves one.",
    build: async () => TWO_SENSORS,
  },
  {
    name: "anytown-ideal",
    title: "Anytown, noise-free",
    teaches: "How much a perfect record can tell",
    sketch: ANYTOWN,
    notice: "Five minutes of pouring arrive as dozens of pulses, and BP recovers both the place and the minutes.",
    credit: WNTR,
    view: "node=1",
    build: () => anytown({ spill: { node: "1", start: 1, length: 5 }, fields: { lambda: 4, gamma: 4, eta: 100 } }),
  },
  {
    name: "anytown-epanet",
    title: "Anytown, simulated by EPANET",
    teaches: "Why it pays to doubt the readings",
    sketch: ANYTOWN,
    notice: "Dilution and rounding spoil the pattern. An η of 2 forgives that, while 8 invents a second source.",
    credit: WNTR,
    build: () => anytown({ spill: { node: "1", start: 11, length: 5 }, fields: { eta: 2 }, detectionLimit: 0.001 }),
  },
  MODENA_EXAMPLE,
  {
    name: "net3-incident",
    title: "Net3: from alarm to report",
    teaches: "How an incident is worked through",
    sketch: NET3,
    notice: "Five short steps: the readings, the source, the people affected, the samples, and a report to hand over.",
    credit: WNTR,
    view: "panel=import&crews=2&tour=1",
    // The model starts at midnight.
    build: async () => ({ ...(await net3({ node: "115", start: 24, length: 30 }, 33)), calendar: { clock_s: 0 } }),
  },
  {
    name: "net3-sampling",
    title: "Net3: where to sample next",
    teaches: "How a few samples settle it",
    sketch: NET3,
    notice:
      "One sensor has just raised the alarm, and many nodes could be the source. Send a crew, press Simulate to get its result, and watch the 95% set shrink.",
    credit: WNTR,
    view: "panel=sample&crews=2",
    async build() {
      const event = await net3({ node: "111", start: 21, length: 40 }, 29);
      // These sensors say only yes or no.
      return { ...event, sensors: event.sensors.map(({ node, readings }) => ({ node, readings })) };
    },
  },
];
