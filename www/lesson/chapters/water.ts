// The third chapter: one spill in real water, from a missed path to the sample that finds its source.

import type { Case, Method } from "../../engine/types.js";
import { isSettled, outlook, posterior } from "../../state/answer/answer.js";
import { method, nodeIndex, sensors, truth } from "../../state/document/document.js";
import { panel } from "../../state/view/view.js";
import { importer } from "../../worker/remotes.js";
import type { Step } from "../step.js";

const [SOURCE, SENSOR] = ["Spring", "Town"];
const STEPS = 30;

/** EPANET follows the spill. Its third pulse reaches the sensor at half the detection limit. */
async function spill(chosen: Method): Promise<Case> {
  const outline = await importer.call("bundledNetwork", "three-routes-1", "Three routes");
  const directed = await importer.call("directFlows", {
    ...outline,
    step_s: 300,
    method: chosen,
    fields: { ...outline.fields, lambda: 6, gamma: 4, eta: 6 },
    sensors: [{ node: SENSOR, readings: "" }],
  });
  const event = await importer.call("simulate", directed.case, {
    spills: [{ node: SOURCE, start: 2, length: 4 }],
    steps: STEPS,
    sensing: { detection_limit: 1, error_rate: 0, seed: 1 },
    epanet: { strength: 100, decay: 0, frozen: false },
  });
  // This sensor says only yes or no.
  return { ...event, sensors: event.sensors.map(({ node, readings }) => ({ node, readings })) };
}

function readingsAt(id: string): string {
  return sensors.value.find(({ node }) => node === id)?.readings ?? "";
}

const hasPulses = (count: number) => (): boolean =>
  truth.value?.[0]?.node === SOURCE && readingsAt(SENSOR).match(/1+/g)?.length === count;

/** Where the true source stands in the dilution method's 95% set, from 0, or -1 if it is not there. */
function placeOfSource(): number {
  if (method.value !== "dilution" || !isSettled.value) return -1;
  return posterior.value?.credible_set.indexOf(nodeIndex.value.get(SOURCE) ?? -1) ?? -1;
}

export const WATER_STEPS: Step[] = [
  {
    title: "Real water mixes",
    text: "Three routes lead from Spring to the sensor at Town. The one by Trickle brings just 1 part in 200 of Town's water. The sensor detects 1\u00a0mg/L or more.",
    case: async () => ({ ...(await spill("bp")), sensors: [{ node: SENSOR, readings: "?".repeat(STEPS) }] }),
    view: "panel=simulate",
    riddle: "What will the sensor at Town report?",
    tasks: [
      {
        ask: "Spring's water carries 100\u00a0mg/L for 20 minutes. How many pulses will the sensor report?",
        choices: ["One", "Two", "Three"],
        right: 1,
      },
      {
        ask: "Leave the settings as they are, and press “Simulate the spill”.",
        where: ".panel .primary",
        isDone: hasPulses(2),
        lesson: "The third pulse arrives diluted to 0.5\u00a0mg/L, under the limit.",
      },
      {
        ask: "Set the detection limit to 0.1, and simulate again.",
        where: ".panel .form",
        isDone: hasPulses(3),
        lesson: "It was there all along. A 0 means “too little to detect”, not “clean”.",
      },
    ],
  },
  {
    title: "BP meets real readings",
    text: "Back to the sensor that reported two pulses. BP's model knows only clean and contaminated, so to it every route carries a spill in full.",
    case: () => spill("bp"),
    view: "",
    riddle: "Where will BP say that the spill entered?",
    tasks: [
      {
        ask: "The spill was at Spring. Which node will BP name?",
        choices: ["Spring", "Mill", "Trickle"],
        right: 1,
      },
      {
        ask: "Open Explanations to see its answer.",
        where: ".tabs",
        isDone: () => panel.value === "explain" && method.value === "bp" && isSettled.value,
        lesson:
          "Mill has two routes to Town, and fits perfectly. Spring would need a third pulse. The model is at fault, not the messages. The Modena example goes wrong in the same way.",
      },
    ],
  },
  {
    title: "Allow for dilution",
    text: "The dilution method follows how much of the sensor's water came by each route. It is not told how strong the spill was.",
    case: () => spill("bp"),
    view: "panel=explain",
    tasks: [
      {
        ask: "From the same two pulses, which nodes will it suspect?",
        choices: ["Only Mill", "Only Spring", "Both"],
        right: 2,
      },
      {
        ask: "Choose Dilution beside “Likely sources”.",
        where: ".ranking > header",
        isDone: () => placeOfSource() >= 0,
        lesson:
          "Spring is back in the 95% set, the shortest list that is 95% sure to hold the source. A spill at Mill and a weak one at Spring read alike, so doubt is the honest answer.",
      },
    ],
  },
  {
    title: "Take one sample",
    text: "It is 2:25, and both pulses have passed. A crew can test the water at one node, now. A good sample is one that the suspects disagree about.",
    case: () => spill("dilution"),
    view: "",
    tasks: [
      {
        ask: "Where would a sample tell Spring from Mill?",
        choices: ["Mill", "Trickle", "Town", "Farm"],
        right: 3,
      },
      {
        ask: "Open “Sample next” to see where the method would send the crew.",
        where: ".tabs",
        isDone: () => panel.value === "sample" && typeof outlook.value === "object" && outlook.value !== null,
        lesson: "A spill at Spring has passed Trickle, and is just reaching Farm. Water from Mill never goes there.",
      },
      {
        ask: "Press Simulate beside Farm to take that sample.",
        where: ".samples",
        isDone: () => readingsAt("Farm").includes("1") && placeOfSource() === 0,
        lesson: "Positive, and Spring now leads.",
      },
    ],
  },
];
