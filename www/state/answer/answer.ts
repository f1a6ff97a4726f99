// What the solver has said about the case. Only `solver.ts` writes here, and `sampling.ts` the outlook.

import { computed, signal } from "@preact/signals";
import type { Case, CellPosterior, Fields, Group, Outlook, Posterior, Review, Timeline } from "../../engine/types.js";
import { fields, nodeIndex, nodes } from "../document/document.js";
import { model } from "../document/model.js";
import { hidesAnswer, showsRaw } from "../view/view.js";

/** A result, with what it is a result for. Its nodes are positions in `model.nodes`. */
export interface For<Value> {
  model: Case;
  fields: Fields;
  value: Value;
}

/** The newest, which stays on show until the next arrives. */
export const answer = signal<(For<Posterior> & { isSettled: boolean }) | null>(null);
export const refusal = signal<For<string> | null>(null);
/** One that is not checked yet is followed by one that is. */
export const lastReview = signal<(For<Review> & { isChecked: boolean }) | null>(null);
export const lastTimeline = signal<For<Timeline> | null>(null);
export const lastHistory = signal<For<{ node: number; cells: CellPosterior[] }> | null>(null);
/** Where to sample, or why that cannot be said. `question` tells one request from another. */
export const lastOutlook = signal<(For<Outlook | string> & { question: string }) | null>(null);
/** How a solve that is taking a while is going. */
export const solveProgress = signal<{ stage: string; share: number } | null>(null);

export function isCurrent(result: For<unknown> | null): boolean {
  return result?.model === model.value && result.fields === fields.value;
}

/** A result stays on show while it lags behind a slider or a painted reading, but not once its nodes are others. */
export function stillFitting<Value>(result: For<Value> | null): Value | null {
  if (!result || refusal.value || hidesAnswer.value) return null;
  const [before, now] = [result.model, model.value];
  const isAlike = <Item>(first: Item[], second: Item[], name: (item: Item) => string): boolean =>
    first === second || (first.length === second.length && first.every((item, at) => name(item) === name(second[at])));
  const fits =
    isAlike(before.nodes, now.nodes, (node) => node.id) &&
    isAlike(before.sensors, now.sensors, (sensor) => sensor.node);
  return fits && before.method === now.method ? result.value : null;
}

export const posterior = computed(() => stillFitting(answer.value));
export const review = computed(() => stillFitting(lastReview.value));
export const timeline = computed(() => stillFitting(lastTimeline.value));
export const history = computed(() => stillFitting(lastHistory.value));
export const outlook = computed(() => stillFitting(lastOutlook.value));
export const isSettled = computed(() => isCurrent(answer.value) && answer.value?.isSettled === true);

/** Whether the answer on show is for earlier readings or another network, while the new one is being solved. */
export const isOutdated = computed(() => answer.value !== null && answer.value.model !== model.value && !refusal.value);
/** Whether the answer on show is the model's own, while its disturbed copies are being tried. */
export const isProvisional = computed(() => posterior.value?.is_provisional === true && !isOutdated.value);
/** Whether the figures on show assume that an unconfirmed alarm is real. */
export const assumesSpill = computed(() => posterior.value?.verdict.finding === "unconfirmed");
/** Whether the answer points at some nodes, as opposed to dismissing the readings or having none. */
export const isAlarm = computed(() => /sources|unclear|unconfirmed/.test(posterior.value?.verdict.finding ?? ""));

/** A group's figure, as the verdict gives it. */
export function chanceOf(group: Group): number {
  return assumesSpill.value ? group.if_spill : group.probability;
}

/** By node of the case as it now is, so that colours do not blink while an edit is being solved. NaN if unseen. */
export const probabilities = computed((): ArrayLike<number> => {
  const unknown = new Float64Array(nodes.value.length).fill(NaN);
  if (!answer.value || refusal.value || hidesAnswer.value) return unknown;
  const { model: solved, value } = answer.value;
  const known = showsRaw.value
    ? value.raw
    : value.verdict.finding === "unconfirmed"
      ? value.if_spill
      : value.probabilities;
  if (posterior.value) return known;
  solved.nodes.forEach((node, at) => (unknown[nodeIndex.value.get(node.id) ?? -1] = known[at]));
  return unknown;
});
