// The second chapter: how belief propagation works, and why loops mislead it.

import type { Case } from "../../engine/types.js";
import { type Moment, endOf, moment } from "../../state/answer/inside.js";
import type { Step } from "../step.js";

/** Nodes are named 1, 2, … in the order of `places`, and every pipe takes one step. */
function small(
  title: string,
  places: [number, number][],
  pipes: [number, number][],
  readings: Record<number, string>,
  [lambda, gamma] = [3, 2],
): Case {
  return {
    version: 1,
    title,
    nodes: places.map(([x, y], at) => ({ id: String(at + 1), x, y })),
    pipes: pipes.map(([from, to]) => ({ from: String(from), to: String(to), delay: 1 })),
    sensors: Object.entries(readings).map(([node, bits]) => ({ node, readings: bits })),
    fields: { lambda, gamma, eta: 8, beta: 100 },
  };
}

// prettier-ignore
const [TWO_ALARMS, LONGER_TREE, OPEN_DIAMOND, THREE_SUSPECTS] = [
  small("Two alarms", [[0, 200], [190, 200], [0, 0], [190, 0]], [[1, 3], [2, 3], [2, 4]], { 3: "?1", 4: "?1" }),
  small("A tree", [[0, 200], [100, 120], [20, 0], [180, 0]], [[1, 2], [2, 3], [2, 4]], { 3: "??1", 4: "??1" }),
  small("One pipe from a loop", [[70, 200], [0, 100], [140, 100], [70, 0]], [[1, 2], [2, 4], [3, 4]], { 4: "??1" }),
  small("Three suspects", [[0, 200], [200, 200], [100, 0]], [[1, 3], [2, 3]], { 3: "111" }, [4, 1]),
];

const when = (holds: (now: Moment) => boolean) => (): boolean => moment.value !== null && holds(moment.value);

/** Whether the message on show goes from a rule of one node to a parent cell of another, both by their number. */
function reads({ run, frame, focus }: Moment, from: number, to: number): boolean {
  const edge = focus !== null && frame.message ? run.edges[frame.message.edge] : null;
  return edge?.role === "parent" && run.cells[edge.rule].node === from - 1 && run.cells[edge.variable].node === to - 1;
}

function hasReachedFirstSource({ run, frame: { message }, focus }: Moment): boolean {
  const edge = focus === "sent" && message ? run.edges[message.edge] : null;
  return edge?.role === "source" && edge.variable === 0;
}

export const MESSAGE_STEPS: Step[] = [
  {
    title: "Read a message",
    text: "BP works on a factor graph. Each circle is a node at a step, and the square above it is its rule. A rule tells each neighbour what all its other neighbours imply.",
    case: TWO_ALARMS,
    view: "panel=inside",
    tasks: [
      {
        ask: "Click the square in node 4's row.",
        where: ".inside-bp .drawing",
        isDone: when((now) => reads(now, 4, 2)),
        lesson: "It tells node 2 “99.4%”: little else could explain that reading. A message of 50% would say nothing.",
      },
      {
        ask: "Sensor 3 read 1 too, and its water comes from nodes 1 and 2. What will its rule tell node 1?",
        choices: ["Strong evidence of a spill", "Weak evidence of one", "Evidence of clean water"],
        right: 1,
      },
      {
        ask: "Click the square in node 3's row, and read its message to node 1.",
        where: ".inside-bp .drawing",
        isDone: when((now) => reads(now, 3, 1)),
        lesson: "Only 67%, since node 2 may explain the reading already. This is called explaining away.",
      },
    ],
  },
  {
    title: "Pass the evidence on",
    text: "A sweep sends messages down the flow, then back up it. This factor graph is a tree: there is only one way from any part of it to any other.",
    case: LONGER_TREE,
    view: "panel=inside",
    tasks: [
      {
        ask: "Press Restart, the first button under the graph. Then press Next message until node 1's figure, at the top left, changes.",
        where: ".inside-bp .steps",
        isDone: when(hasReachedFirstSource),
        lesson: "The evidence went from the sensors to the sources, one neighbour at a time.",
      },
      {
        ask: "That was one sweep, and one node's belief is still far from exact. How many more will it take to match?",
        choices: ["One", "Dozens", "It only ever gets close"],
        right: 0,
      },
      {
        ask: "Press Next sweep, and compare each belief with the exact value under it.",
        where: ".inside-bp .steps",
        isDone: when(({ run, frame }) => run.loops === 0 && frame.position >= endOf(run, 2)),
        lesson: "All equal. On a tree BP is exact, once every part has heard from every other.",
      },
    ],
  },
  {
    title: "Close a loop",
    text: "One pour at any node would explain this reading, so all four have 28%. A pipe from 1 to 3 would not change the exact answer, but would give the messages a way round.",
    case: OPEN_DIAMOND,
    view: "panel=inside&raw=1",
    tool: "draw",
    tasks: [
      {
        ask: "With that pipe in place, what will BP say of node 1?",
        choices: ["Less than 28%", "Still 28%", "More than 28%"],
        right: 2,
      },
      {
        ask: "On the map, drag from node 1 to node 3.",
        where: ".map-area",
        isDone: when(({ run }) => run.loops > 0),
        lesson:
          "BP ends on 48%, where the exact answer is still 28%. Node 1 hears of one reading by two routes, and counts it twice.",
      },
      {
        ask: "Press Follow the loop until you are back where you began.",
        where: ".explainer > button",
        isDone: when(({ focus, frame }) => focus === "loop" && frame.has_returned),
        lesson: "The sensor's rule hears its own evidence come back, and takes it for another cause.",
      },
      {
        ask: "Cut the loop: press Undo, the curved arrow at the top, or delete any one pipe.",
        where: ".top .actions",
        isDone: when(({ run }) => run.loops === 0),
        lesson: "A tree again, and BP is exact again.",
      },
    ],
  },
  {
    title: "Damp the messages",
    text: "These pipes form no loop, but the factor graph does: being a source ties a node's steps together. Any one node could explain all three readings.",
    case: THREE_SUSPECTS,
    view: "panel=inside",
    tasks: [
      {
        ask: "The solver damps its messages: each moves only part of the way to its new value. What would the beliefs do without that?",
        choices: ["Settle sooner", "Pick one node", "Swing up and down"],
        right: 2,
      },
      {
        ask: "Open Convergence, and turn Damping off.",
        where: ".inside-bp",
        isDone: when(({ damping, run }) => damping === 0 && !run.converged),
        lesson: "All three take the blame at once. Then each hears that another has it, and all three drop it.",
      },
      {
        ask: "Set a damping that stops the swing.",
        where: ".explainer .choice",
        isDone: when(({ damping, run }) => damping !== null && damping > 0 && run.converged),
        lesson:
          "Smaller moves settle, but on 44% where the exact answer is 36%. Damping cures the swing, not the loops.",
      },
    ],
  },
];
