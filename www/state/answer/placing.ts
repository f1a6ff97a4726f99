// The search for places for sensors. It has a worker of its own, and changes nothing in the case until it is adopted.

import { batch, computed, effect, signal } from "@preact/signals";
import type { Case, Goal, Placement } from "../../engine/types.js";
import { Cancelled } from "../../worker/remote.js";
import { placer } from "../../worker/remotes.js";
import { edit, epanet, work } from "../document/document.js";
import { type Edit, addSensor, makeMonitor, removeSensor } from "../document/edits.js";
import { model } from "../document/model.js";
import { describeFailure } from "../view/notices.js";

/** The curve of benefit runs to this many sensors. */
const MOST_DRAFTS = 20;

export const wantedCount = signal(1);
export const goal = signal<Goal>("locate");
export const keepsSensors = signal(true);
export const barred = signal<string[]>([]);
/** Whether the answer follows the question. On a real network that waits to be asked for, since it can take a minute. */
export const isSearching = signal(false);

/** All that the answer depends on but the number of sensors. */
export const question = computed(() => ({
  source: model.value,
  options: { goal: goal.value, keep: keepsSensors.value ? undefined : [], bar: barred.value },
}));
type Question = typeof question.value;

interface Found {
  question: Question;
  /** By the number of sensors, from 1: the greedy choice, and the one that swaps have improved or why there is none. */
  drafts: Placement[];
  best: Record<number, Placement | string | undefined>;
}

/** The newest, which stays on show until the next arrives. */
const found = signal<Found | null>(null);
export const placingProgress = signal<{ stage: string; share: number } | null>(null);

function placementOf({ drafts, best }: Found, count: number): Placement | string | undefined {
  return best[count] ?? drafts[count - 1];
}

export const isStale = computed(() => found.value?.question !== question.value);
/** The places for the number wanted, or why there are none. */
export const placement = computed(() =>
  found.value && isSearching.value ? placementOf(found.value, wantedCount.value) : undefined,
);
/** Whether swaps have had their turn at those. */
export const isFinal = computed(() => !isStale.value && found.value?.best[wantedCount.value] !== undefined);
/** The best yet for 1, 2, … sensors. */
export const curve = computed((): Placement[] => {
  const { drafts = [], best = {} } = found.value ?? {};
  const improved = (draft: Placement, at: number): Placement => {
    const swapped = best[at + 1];
    return typeof swapped === "object" ? swapped : draft;
  };
  return drafts.map(improved);
});

placer.onProgress = (stage) => (placingProgress.value = { stage, share: 0 });

interface Request {
  question: Question;
  count: number;
}

let wanted: Request | null = null;
let isWorking = false;

effect(() => {
  void work.value;
  const isDrawn = !epanet.peek();
  batch(() => {
    stopPlacing();
    [wantedCount.value, goal.value, keepsSensors.value, barred.value] = [isDrawn ? 2 : 5, "locate", true, []];
    isSearching.value = isDrawn;
  });
});

/** Ending the worker also gives its memory back. */
export function stopPlacing(): void {
  wanted = null;
  placer.cancel();
  [isSearching.value, placingProgress.value, found.value] = [false, null, null];
}

/** Turns the search to the question as it now stands. It goes on even if the panel closes. */
export function pursue(): void {
  wanted = isSearching.peek() && !isFinal.peek() ? { question: question.peek(), count: wantedCount.peek() } : null;
  if (!isWorking) void search(null);
}

/** Works for one slice, and goes on with whatever is wanted by then. `asked` is the request that the worker has. */
async function search(asked: Request | null): Promise<void> {
  const request = wanted;
  isWorking = request !== null;
  if (!request) return void (placingProgress.value = null);
  const { question: about, count } = request;
  const before = found.peek()?.question === about ? found.peek() : null;
  const known = before?.drafts ?? [];
  const record = (drafts: Placement[], best?: Placement | string): void => {
    if (best !== undefined && wanted === request) wanted = null;
    found.value = { question: about, drafts, best: { ...before?.best, [count]: best } };
  };
  try {
    if (request !== asked) await placer.call("askForPlaces", about.source, { ...about.options, sensors: count });
    const { progress, drafts, best } = await placer.call("advancePlaces", known.length > 0 ? 0 : MOST_DRAFTS);
    placingProgress.value = { stage: known.length > 0 ? "Trying swaps" : "Following spills", share: progress };
    if (best || drafts.length > 0) record(drafts.length > 0 ? drafts : known, best ?? undefined);
  } catch (error) {
    if (!(error instanceof Cancelled)) record(known, describeFailure(error));
  }
  void search(request);
}

/** Gives the case the new sensors in one undo step. Without `keepsSensors`, all others go, but for samples. */
export function adopt({ sensors: added }: Placement): void {
  const change = (source: Case): Case => {
    const present = source.sensors.map(({ node }) => node);
    const kept = [...added, ...(source.samples ?? []).map(({ node }) => node)];
    const dropped = keepsSensors.peek() ? [] : present.filter((id) => !kept.includes(id));
    const add = (id: string): Edit[] =>
      present.includes(id) ? (source.epanet ? [makeMonitor(id)] : []) : [addSensor(id)];
    const edits = [...added.flatMap(add), ...dropped.map(removeSensor)];
    return edits.reduce((edited, next) => next(edited), source);
  };
  batch(() => {
    edit(change);
    [isSearching.value, keepsSensors.value, found.value] = [false, true, null];
  });
}
