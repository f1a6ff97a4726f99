// The fourth chapter: where sensors should go.

import { drawn } from "../../examples/drawn.js";
import { isFinal, placement } from "../../state/answer/placing.js";
import { sensors } from "../../state/document/document.js";
import type { Step } from "../step.js";

// prettier-ignore
const THREE_OUTLETS = drawn(
  "Three outlets",
  [[0, 0], [130, 80], [130, -80], [290, 80], [290, -80], [460, 120], [460, 0], [460, -120]],
  [[1, 2, 2], [1, 3, 1], [2, 3, 1], [2, 4, 3], [3, 4, 2], [3, 5, 3], [4, 6, 3], [4, 7, 2], [5, 7, 1], [5, 8, 1]],
  {},
);

function showsBestPair(): boolean {
  const shown = placement.value;
  return isFinal.value && typeof shown === "object" && shown.kept.length === 0 && shown.sensors.length === 2;
}

export const SENSOR_STEPS: Step[] = [
  {
    title: "Place two sensors",
    text: "You can afford two sensors. A good pair sees many nodes, and leaves few twins. Each node says what a sensor there would add.",
    case: THREE_OUTLETS,
    view: "",
    tool: "sensor",
    tasks: [
      {
        ask: "Click two nodes to give them sensors.",
        where: ".map-area",
        isDone: () => sensors.value.length === 2,
        lesson: "The hints changed after your first: what a sensor adds depends on the others.",
      },
      {
        ask: "Open “Best places”, and untick “Keep my sensors” to see the best pair beside yours.",
        where: ".tabs",
        isDone: showsBestPair,
        lesson:
          "Nodes 6 and 8 leave the fewest suspects, though node 7 alone sees the most. That ends the course: try a mystery, under Examples.",
      },
    ],
  },
];
