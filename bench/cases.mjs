// The cases that the benchmark solves.

import { directFlows, simulate } from "../lib/api.js";
import { seededRandom, withoutConcentrations } from "../tests/support.js";
import { bundled, sampleViews } from "./networks.mjs";

const PERFECT = { detection_limit: 0, error_rate: 0, seed: 1 };

/** The paper's noise-free case, with just its 16 nodes: those from which water reaches the sensor, less the pumps'. */
export async function anytownIdeal() {
  const sensors = [{ node: "9", readings: "" }];
  const network = (await directFlows({ ...bundled("Anytown"), method: "bp", sensors })).case;
  const nodes = network.nodes.filter(({ id }) => id <= 4 || (id >= 8 && id <= 19)).map(({ id }) => ({ id }));
  const isKept = (id) => nodes.some((node) => node.id === id);
  const pipes = network.pipes.filter(({ from, to }) => isKept(from) && isKept(to));
  const fields = { lambda: 4, gamma: 4, eta: 100, beta: 100 };
  const spills = [{ node: "1", start: 1, length: 5 }];
  return simulate({ version: 1, step_s: 60, nodes, pipes, sensors, fields }, { spills, steps: 1000, sensing: PERFECT });
}

/** A ladder of `nodes` nodes whose every node has two pipes in, and `steps` readings at its end. */
export function ladder(nodes, steps) {
  const ids = Array.from({ length: nodes }, (_, at) => String(at));
  // All paths from a node take equally long, so the cells grow in proportion to both sizes.
  const pipes = ids.flatMap((to, at) =>
    [1, 2].filter((back) => at >= back).map((back) => ({ from: ids[at - back], to, delay: back })),
  );
  const readings = "0".repeat(steps / 2) + "1".repeat(10) + "0".repeat(steps / 2 - 10);
  const sensors = [{ node: ids.at(-1), readings }];
  return {
    version: 1,
    nodes: ids.map((id) => ({ id })),
    pipes,
    sensors,
    solver: { look_back: nodes, tolerance: 1e-300, max_sweeps: 40 },
  };
}

/** A network in which each node feeds one or two of the next five, with two records of 24 steps, at a new drawing's costs. */
export function drawing(nodes, positives, random) {
  const below = (count) => Math.floor(random() * count);
  const ids = Array.from({ length: nodes }, (_, at) => String(at));
  const pipe = (at) => ({ from: ids[at], to: ids[Math.min(nodes - 1, at + 1 + below(5))], delay: 1 + below(3) });
  const pipes = ids.slice(1).flatMap((_, at) => (below(2) ? [pipe(at)] : [pipe(at), pipe(at)]));
  const bits = Array(48).fill("0");
  while (bits.filter((bit) => bit === "1").length < positives) bits[below(48)] = "1";
  const sensors = [ids.at(-1), ids[Math.floor((2 * nodes) / 3)]].map((node, at) => ({
    node,
    readings: bits.slice(24 * at, 24 * at + 24).join(""),
  }));
  return { version: 1, nodes: ids.map((id) => ({ id })), pipes, sensors, fields: { lambda: 4, gamma: 2, eta: 8 } };
}

/** Such a network with the record of one short spill that a sensor notices. */
export async function drawnSpill(nodes, random) {
  const blank = drawing(nodes, 0, random);
  for (;;) {
    const spills = [{ node: String(Math.floor(random() * nodes)), start: 1, length: 2 }];
    const source = await simulate(blank, { spills, steps: 24, sensing: PERFECT });
    if (source.sensors.some(({ readings }) => readings.includes("1"))) return source;
  }
}

/** A day of 5-minute readings from an EPANET spill, at the sensors that see the most nodes among a seeded sample. */
export async function cityEvent(outline, sensorCount) {
  const random = seededRandom(1);
  const { network, views } = await sampleViews(outline, 5 * sensorCount, random);
  const pick = (nodes) => nodes[Math.floor(random() * nodes.length)].id;
  const chosen = views.toSorted((first, second) => second.seen.length - first.seen.length).slice(0, sensorCount);
  const watched = { ...network, sensors: chosen.map(({ node }) => ({ node, readings: "" })) };
  for (;;) {
    const event = await simulate(watched, {
      spills: [{ node: pick(chosen[0].seen), start: 36, length: 12 }],
      steps: 288,
      sensing: { detection_limit: 0.1, error_rate: 0, seed: 1 },
      epanet: { strength: 100, decay: 0, frozen: false },
    });
    if (event.sensors.filter(({ readings }) => readings.includes("1111")).length >= 2)
      return withoutConcentrations(event);
  }
}
