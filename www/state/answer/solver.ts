// Keeps the solver working on the newest case. One request is in flight, and only the newest waits.

import { batch, computed, effect } from "@preact/signals";
import type { Case, Fields } from "../../engine/types.js";
import { caseJson } from "../../worker/caseJson.js";
import { enlist } from "../../worker/helpers.js";
import { Cancelled, Crash, type Remote } from "../../worker/remote.js";
import { diluter, solverPool } from "../../worker/remotes.js";
import type { Frame, SolvingApi } from "../../worker/solving.js";
import {
  type For,
  answer,
  isProvisional,
  lastHistory,
  lastReview,
  lastTimeline,
  refusal,
  solveProgress,
} from "./answer.js";
import { fields, isLarge, work } from "../document/document.js";
import { model } from "../document/model.js";
import { describeFailure } from "../view/notices.js";
import { drawn } from "../view/pacing.js";
import { panel, selectedNode } from "../view/view.js";

/** Work that cannot be interrupted waits for this long a pause in a drag, unless it has proved quicker than a frame. */
const PAUSE_MS = 90;
const QUICK_MS = 8;
/** Explanations wait this long for the exact check, so that its column does not blink. */
const CHECK_WAIT_MS = 200;
/** A solve shows its progress once it has taken this long. */
const SLOW_MS = 300;

type Target = Omit<For<never>, "value">;

const solverFor = solverPool(undefined, diluter);
const target = computed((): Target => ({ model: model.value, fields: fields.value }));
const wantsTimeline = computed(() => panel.value === "time");

/** What the worker holds. */
let loaded: { remote: Remote<SolvingApi>; model: Case; fields?: Fields; frame?: Frame } | undefined;
let dismissHelpers: (() => void) | undefined;
let isRunning = false;
const detailMs = new Map<string, number>();
let onChange = (): void => {};

export function startSolver(): void {
  effect(() => {
    if (!work.value) return;
    // Reading these subscribes to them.
    void [target.value, selectedNode.value, wantsTimeline.value];
    onChange();
    if (!isRunning) void run();
  });
}

/** The settled answer as CSV. */
export function resultsCsv(): Promise<string> {
  return solverFor(model.peek()).call("csv");
}

/** Stops a long solve. It starts again at the next edit. */
export function cancelSolve(): void {
  loaded?.remote.cancel();
}

async function run(): Promise<void> {
  isRunning = true;
  for (let crashes = 0; !isFor(refusal.peek(), target.peek());) {
    const wanted = target.peek();
    try {
      if (!(await step(wanted))) break;
    } catch (error) {
      loaded = undefined;
      endHelp();
      // A new worker gets the case again. If that fails too, the case is the cause.
      if (error instanceof Crash && ++crashes < 3) continue;
      const value = error instanceof Cancelled ? "Stopped. Change anything to solve again." : describeFailure(error);
      batch(() => ([refusal.value, solveProgress.value] = [{ ...wanted, value }, null]));
    }
  }
  isRunning = false;
}

function isFor(result: For<unknown> | null, wanted: Target): boolean {
  return result?.model === wanted.model && result.fields === wanted.fields;
}

/** Does the most urgent thing that is left to do. Returns whether there was any. */
async function step(wanted: Target): Promise<boolean> {
  if (loaded?.model !== wanted.model || loaded.fields !== wanted.fields || loaded.frame?.stage !== "settled") {
    await solve(wanted);
    return true;
  }
  const next = nextDetail(loaded.remote, wanted);
  if (!next) return false;
  const [name, fetchDetail] = next;
  if ((detailMs.get(name) ?? 0) > QUICK_MS && (await isInterrupted(wanted))) return true;
  const began = performance.now();
  await fetchDetail();
  detailMs.set(name, performance.now() - began);
  return true;
}

/** The first thing beyond the answer itself that the views need and lack. */
function nextDetail(
  remote: Remote<SolvingApi>,
  wanted: Target,
): [name: string, fetchDetail: () => Promise<unknown>] | null {
  const node = selectedNode.peek();
  if (!isFor(lastReview.peek(), wanted)) {
    return ["review", () => fetchReview(remote, wanted, CHECK_WAIT_MS)];
  }
  if (node !== undefined && !(isFor(lastHistory.peek(), wanted) && lastHistory.peek()?.value.node === node)) {
    return [
      "history",
      async () => (lastHistory.value = { ...wanted, value: { node, cells: await remote.call("cellsOf", node) } }),
    ];
  }
  if (wantsTimeline.peek() && !isFor(lastTimeline.peek(), wanted)) {
    return ["timeline", async () => (lastTimeline.value = { ...wanted, value: await remote.call("timeline") })];
  }
  return lastReview.peek()?.isChecked ? null : ["check", () => fetchReview(remote, wanted, Infinity)];
}

/** Checks the answer slice by slice, for up to `waitMs` or until anything else is wanted, and then reviews it. */
async function fetchReview(remote: Remote<SolvingApi>, wanted: Target, waitMs: number): Promise<void> {
  let deadline = performance.now() + waitMs;
  onChange = () => (deadline = 0);
  let isChecked = await remote.call("check");
  while (!isChecked && performance.now() < deadline) isChecked = await remote.call("check");
  if (isChecked || deadline > 0) lastReview.value = { ...wanted, isChecked, value: await remote.call("review") };
}

/** Solves slice by slice, and gives up between two slices if something newer is wanted. */
async function solve(wanted: Target): Promise<void> {
  const remote = solverFor(wanted.model);
  const began = performance.now();
  const isSame = loaded?.model === wanted.model;
  const session = (loaded = {
    remote,
    model: wanted.model,
    fields: wanted.fields,
    frame: undefined as Frame | undefined,
  });
  if (!isSame) endHelp();
  // On two cores, a worker that starts up would stall the first picture.
  if (!isSame && isLarge.peek()) await drawn();
  remote.onProgress = (stage, share) => (solveProgress.value = { stage, share });
  let frame = await (isSame
    ? remote.call("setFields", wanted.fields)
    : remote.call("load", caseJson({ ...wanted.model, fields: wanted.fields })));
  for (;;) {
    show(wanted, (session.frame = frame), performance.now() - began > SLOW_MS);
    if (frame.helpers) dismissHelpers ??= enlist(frame.helpers, caseJson(wanted.model), remote);
    if (frame.stage === "settled") endHelp();
    if (frame.stage === "settled" || target.peek() !== wanted) return;
    if (frame.stage === "preview" && (await isInterrupted(wanted))) return;
    frame = await remote.call("advance");
  }
}

function endHelp(): void {
  dismissHelpers?.();
  dismissHelpers = undefined;
}

function show(wanted: Target, { posterior, stage, progress }: Frame, isSlow: boolean): void {
  batch(() => {
    refusal.value = null;
    if (posterior) answer.value = { ...wanted, value: posterior, isSettled: stage === "settled" };
    const isWaitedFor = (isSlow || isProvisional.peek()) && stage !== "settled";
    solveProgress.value = isWaitedFor ? { stage: "Solving", share: progress } : null;
  });
}

/** Waits for a pause, and returns whether something newer was wanted first. */
function isInterrupted(wanted: Target): Promise<boolean> {
  return new Promise((resolve) => {
    onChange = () => target.peek() !== wanted && resolve(true);
    onChange();
    setTimeout(() => resolve(false), PAUSE_MS);
  });
}
