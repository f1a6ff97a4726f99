// Keeps the suggested samples up to date, and notes in the log how much each result narrowed the answer.

import { computed, effect } from "@preact/signals";
import type { Case, Fields, Sample } from "../../engine/types.js";
import { caseJson } from "../../worker/caseJson.js";
import { importer } from "../../worker/remotes.js";
import { amend, current, edit, fields, work } from "../document/document.js";
import { model } from "../document/model.js";
import { type Result, type Visit, isSameVisit, log, logSample } from "../document/samples.js";
import { pendingSamples, setResult, unsampleable } from "../document/samples.js";
import { runTask } from "../view/tasks.js";
import { crews, panel, sampleStep } from "../view/view.js";
import { isAlarm, isCurrent, isSettled, lastOutlook, posterior } from "./answer.js";
import { follow } from "./following.js";

/** The crews that have been sent for the time in hand. */
export const crewsOut = computed(() => pendingSamples.value.filter(({ step }) => step === sampleStep.value).length);
/** With every crew out, the next place is still named. */
export const sampling = computed(() => ({ step: sampleStep.value, crews: Math.max(1, crews.value - crewsOut.value) }));

const question = computed(() =>
  JSON.stringify([sampling.value, pendingSamples.value.map(({ node, step }) => [node, step]), unsampleable.value]),
);
export const isOutlookCurrent = computed(
  () => isCurrent(lastOutlook.value) && lastOutlook.value?.question === question.value,
);

follow(
  () => (panel.value === "sample" ? question.value : null),
  (call) => call("outlook", sampling.peek().step, sampling.peek().crews, caseJson(current.peek())),
  (result, asked) => (lastOutlook.value = { ...result, question: asked }),
);

/** The size of the settled answer's 95% set. */
const suspects = computed(() => (isSettled.value && isAlarm.value && posterior.value?.credible_set.length) || null);

/** The results entered since the last settled answer, as long as nothing else has changed. */
let awaited: { visits: Visit[]; before: number; model: Case; fields: Fields } | null = null;

function isAwaited(): boolean {
  return awaited?.model === model.peek() && awaited.fields === fields.peek();
}

export function enterResult(visit: Visit, result: Result, change?: Partial<Sample>): void {
  const earlier = isAwaited() ? awaited : null;
  const others = earlier?.visits.filter((other) => !isSameVisit(other, visit)) ?? [];
  const before = earlier?.before ?? suspectsWithout(visit);
  edit(setResult(visit, result, change));
  awaited = before ? { visits: [...others, visit], before, model: model.peek(), fields: fields.peek() } : null;
}

/** A correction is set against the answer before the first result, if that is the last thing that moved it. */
function suspectsWithout(visit: Visit): number | null {
  const logged = log.peek().find((other) => isSameVisit(other, visit));
  if (!logged?.result) return suspects.peek();
  return logged.suspects?.[1] === suspects.peek() && !logged.jointly ? logged.suspects[0] : null;
}

effect(() => {
  if (!isSettled.value) return;
  const [noted, after] = [isAwaited() ? awaited : null, suspects.peek()];
  awaited = null;
  if (!noted || !after) return;
  const change: Partial<Sample> = { suspects: [noted.before, after], jointly: noted.visits.length > 1 || undefined };
  amend((source) => noted.visits.reduce((changed, visit) => logSample(visit, change)(changed), source));
});

/** Takes a sample from the simulated spill that made the readings. */
export function simulateResult(visit: Visit): void {
  void runTask("Sampling", async () => {
    const [name, source] = [work.peek(), current.peek()];
    const { readings } = await importer.call("readSpill", source, visit.node, visit.step + 1);
    const isSame = work.peek() === name && current.peek().truth === source.truth;
    if (isSame) enterResult(visit, { isPositive: readings.endsWith("1") });
  });
}
