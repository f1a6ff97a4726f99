// When the spill began, and how far it has gone. Both follow the ranking, and neither holds it up.

import { computed, signal } from "@preact/signals";
import type { Onset, Spread } from "../../engine/types.js";
import { caseJson } from "../../worker/caseJson.js";
import { current, edit, fields } from "../document/document.js";
import { model } from "../document/model.js";
import { type For, isAlarm, isCurrent, stillFitting } from "./answer.js";
import { follow } from "./following.js";

const lastOnset = signal<For<Onset | string | null> | null>(null);
const lastSpread = signal<For<Spread | string> | null>(null);
const shareDone = signal<For<number> | null>(null);
const watchers = signal(0);
const isWanted = computed(() => watchers.value > 0 && isAlarm.value);
const ownLitres = computed(() => current.value.litres_a_head);

function shown<Value extends object>(result: For<Value | string | null> | null): Value | null {
  const value = isAlarm.value ? stillFitting(result) : null;
  return typeof value === "string" ? null : value;
}

/** It may lag behind a slider, but times from other readings are not shown. */
export const onset = computed(() => (lastOnset.value?.model === model.value ? shown(lastOnset.value) : null));
export const spread = computed(() => (shown(lastSpread.value)?.is_followed ? shown(lastSpread.value) : null));
/** Whether the one on show is for the case as it is, and not for an earlier one. */
export const isSpreadCurrent = computed(() => isCurrent(lastSpread.value));
/** From 0 to 1, while a spread is awaited. */
export const spreadProgress = computed(() => {
  if (!isWanted.value || isSpreadCurrent.value || current.value.method !== "dilution") return null;
  return isCurrent(shareDone.value) ? (shareDone.value?.value ?? 0) : 0;
});
/** Why there is no spread for this alarm. */
export const spreadFault = computed(() => {
  const value = isSpreadCurrent.value ? lastSpread.value?.value : undefined;
  return typeof value === "object" ? (value.is_followed ? null : value.sentences[0]) : (value ?? null);
});
/** The engine's own figure, until the case has one. */
export const litresAHead = computed(() => ownLitres.value ?? spread.value?.litres_a_head);

export function setLitresAHead(litres: number | undefined): void {
  edit((source) => ({ ...source, litres_a_head: litres }), "litres a head");
}

/** The spread is worked out until the function that this returns is called. */
export function wantSpread(): () => void {
  watchers.value = watchers.peek() + 1;
  return () => void (watchers.value = watchers.peek() - 1);
}

follow(
  () => isAlarm.value || null,
  (call) => call("onset"),
  (result) => (lastOnset.value = result),
);

follow(
  () => (isWanted.value ? [ownLitres.value] : null),
  async (call) => {
    const [source, solved] = [caseJson(current.peek()), { model: model.peek(), fields: fields.peek() }];
    for (let share = await call("beginSpread", source); share < 1; share = await call("advanceSpread"))
      if (share !== shareDone.peek()?.value) shareDone.value = { ...solved, value: share };
    return call("spread", source);
  },
  (result) => (lastSpread.value = result),
);
