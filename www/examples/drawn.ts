// The small cases that need no EPANET.

import type { Case } from "../engine/types.js";

/** Nodes are named 1, 2, … in the order of `places`, and `readings` are by node. */
export function drawn(
  title: string,
  places: [number, number][],
  pipes: [number, number, number][],
  readings: Record<number, string>,
): Case {
  return {
    version: 1,
    title,
    nodes: places.map(([x, y], at) => ({ id: String(at + 1), x, y })),
    pipes: pipes.map(([from, to, delay]) => ({ from: String(from), to: String(to), delay })),
    sensors: Object.entries(readings).map(([node, bits]) => ({ node, readings: bits })),
    fields: { lambda: 4, gamma: 2, eta: 8, beta: 100 },
  };
}

export const BLANK = drawn("My network", [], [], {});

/** The paper's figure is not available. These pipes meet every statement in its text. */
// prettier-ignore
export const FOUR_NODES = drawn(
  "Four nodes",
  [[0, 0], [160, 80], [160, -80], [320, 0]],
  [[1, 2, 1], [1, 3, 3], [2, 3, 1], [2, 4, 1], [3, 4, 1]],
  { 4: "0001110110" },
);

// prettier-ignore
export const CHAIN = drawn(
  "A chain",
  [[0, 0], [120, 40], [240, 0], [360, 40], [480, 0], [600, 40]],
  [[1, 2, 1], [2, 3, 2], [3, 4, 1], [4, 5, 2], [5, 6, 1]],
  { 6: "000000001100" },
);

// prettier-ignore
export const TWO_SENSORS = drawn(
  "Two sensors",
  [[0, 80], [0, -80], [170, 80], [170, -80], [340, 80], [340, -80]],
  [[1, 3, 1], [1, 4, 3], [2, 3, 2], [2, 4, 1], [3, 5, 1], [4, 6, 1]],
  { 5: "000011000000", 6: "000000110000" },
);
