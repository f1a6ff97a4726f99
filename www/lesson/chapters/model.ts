// The first chapter: the paper's model, on its four-node network.

import type { Case, Fields } from "../../engine/types.js";
import { FOUR_NODES } from "../../examples/drawn.js";
import { isSettled, posterior } from "../../state/answer/answer.js";
import { method, sensors } from "../../state/document/document.js";
import { isPlumeCurrent, plume, pours } from "../../state/answer/trial.js";
import { playhead } from "../../state/view/view.js";
import type { Step } from "../step.js";

function fourNodes(fields: Partial<Fields>, readings = FOUR_NODES.sensors[0].readings): Case {
  return { ...FOUR_NODES, fields: { ...FOUR_NODES.fields, ...fields }, sensors: [{ node: "4", readings }] };
}

const NOTHING_READ = "??????????";

const verdictIs = (label: string) => (): boolean => isSettled.value && posterior.value?.verdict.label === label;
/** Early enough for the whole of its signature to fit in the record. */
const poursOnceAt = (node: string, latest: number) => (): boolean =>
  pours.value.length === 1 && pours.value[0].node === node && pours.value[0].start <= latest;

export const MODEL_STEPS: Step[] = [
  {
    title: "A spill travels",
    text: "Water runs along the arrows, and each pipe takes the number of steps written on it. The sensor at node 4 reads 1 while its water is contaminated, and otherwise 0.",
    case: fourNodes({}, NOTHING_READ),
    view: "panel=pour",
    tasks: [
      {
        ask: "Node 1 pours in a contaminant for a single step. For how many steps will the sensor read 1?",
        choices: ["One", "Two", "Three"],
        right: 2,
      },
      {
        ask: "In the grid, pour just once: click an early square in node 1's row. Then press Play.",
        where: ".panel",
        isDone: () => poursOnceAt("1", 5)() && (playhead.value?.column ?? 0) >= 4,
        lesson: "The spill splits at every fork, and its three parts arrive each in its own time.",
      },
    ],
  },
  {
    title: "Every node has a signature",
    text: "The sensor says only 0 or 1. But one pour reaches it once along each path, so the pattern shows where the pour was.",
    case: fourNodes({}, NOTHING_READ),
    view: "panel=pour",
    tasks: [
      {
        ask: "Pour just once, early on, at node 1.",
        where: ".panel",
        isDone: poursOnceAt("1", 5),
        lesson: "Paths of 2, 3 and 4 steps give three 1s in a row.",
      },
      {
        ask: "What pattern will one pour at node 2 leave?",
        choices: ["1", "11", "101", "111"],
        right: 1,
      },
      {
        ask: "Clear that, and pour once, early on, at node 2.",
        where: ".panel",
        isDone: poursOnceAt("2", 7),
        lesson: "Paths of 1 and 2 steps give only two.",
      },
    ],
  },
  {
    title: "Explain it by hand",
    text: "Now work backwards. The sensor read 0001110110. A story is a guess at the pours. It costs λ for each node that pours, γ for each pour, and η for each reading that it gets wrong.",
    case: fourNodes({}),
    view: "panel=pour",
    riddle: "Which pours would give these readings?",
    tasks: [
      {
        ask: "Toggle pours until no reading is crossed out.",
        where: ".panel",
        isDone: () => isPlumeCurrent.value && plume.value?.explanation.mismatches === 0,
        lesson: "That story fits. Many do, and the cheaper a story is, the more probable.",
      },
      {
        ask: "Get the cost down to 10. Hint: one node can do it alone.",
        where: ".panel",
        isDone: () => isPlumeCurrent.value && (plume.value?.explanation.cost ?? Infinity) <= 10,
        lesson: "Node 2, pouring three times. Call this story A.",
      },
    ],
  },
  {
    title: "Few sources, or few pours?",
    text: "In story A, node 2 pours three times: λ\u00a0+\u00a03γ. In story B, nodes 1 and 2 pour once each: 2λ\u00a0+\u00a02γ. The cheaper is the likelier.",
    case: fourNodes({}),
    view: "panel=phase&node=1",
    tasks: [
      {
        ask: "Raise γ, or lower λ, until node 1 lights up. Or drag the diagram's marker.",
        where: ".cost.gamma",
        isDone: verdictIs("1 + 2"),
        lesson: "B wins roughly where γ is above λ. The readings did not change: your assumptions did.",
      },
    ],
  },
  {
    title: "Doubt the sensor",
    text: "η is the price of calling a reading wrong. When it falls, a simple story with errors can beat a perfect one.",
    case: fourNodes({ gamma: 8 }),
    view: "panel=phase&axis=eta&node=1",
    tasks: [
      {
        ask: "Lower η until only node 1 is left.",
        where: ".cost.eta",
        isDone: verdictIs("1"),
        lesson: "Story C: one pour, and two readings disbelieved.",
      },
      {
        ask: "Lower η further.",
        where: ".cost.eta",
        isDone: verdictIs("none"),
        lesson: "Now five false alarms are cheaper than any spill.",
      },
    ],
  },
  {
    title: "Meet the twins",
    text: "A lone 1 could come from node 4, or from node 3 a step earlier. No record from this sensor can ever tell these twins apart.",
    case: fourNodes({ gamma: 3, eta: 10 }, "0000100000"),
    view: "",
    tool: "sensor",
    tasks: [
      {
        ask: "Click node 3 to give it a sensor of its own.",
        where: ".map-area",
        isDone: () => sensors.value.some(({ node }) => node === "3"),
        lesson: "It has read nothing yet, so nothing has changed.",
      },
      {
        ask: "Suppose that it saw nothing. Which node is then to blame?",
        choices: ["Node 3", "Node 4", "Still either"],
        right: 1,
      },
      {
        ask: "Press “Mark it clean” under the readings.",
        where: ".offer",
        isDone: verdictIs("4"),
        lesson: "It read clean, so the spill was at node 4. Only a better-placed sensor parts twins.",
      },
    ],
  },
  {
    title: "Where BP goes wrong",
    text: "The percentages come from belief propagation (BP). It never lists the stories: neighbours trade messages until they agree. That is fast, but where paths rejoin, evidence is counted twice.",
    case: fourNodes({ lambda: 6, gamma: 5, eta: 6 }),
    view: "",
    tasks: [
      {
        ask: "Choose Exact beside “Likely sources”, to check BP against the sum over all stories.",
        where: ".ranking > header",
        isDone: () => method.value === "exact" && isSettled.value,
        lesson:
          "BP named node 1, and the exact sum names node 2. Any ordinary drawing can be checked like this, but a whole town is usually too large.",
      },
    ],
  },
  {
    title: "Your turn",
    text: "The Explanations panel lists the cheapest stories for any pattern. Point at one to see it on the map and the readings.",
    case: fourNodes({ gamma: 4 }, "0000000000"),
    view: "panel=explain",
    tasks: [
      {
        ask: "Paint readings that make node 1 the only source.",
        where: ".tracks",
        isDone: verdictIs("1"),
        lesson: "That is node 1's signature. You now know the model. The next chapter shows how BP solves it.",
      },
    ],
  },
];
