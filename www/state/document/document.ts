// The case being worked on, and its undo history.

import { computed, signal } from "@preact/signals";
import type { Case } from "../../engine/types.js";
import { BLANK } from "../../examples/drawn.js";

export interface Revision {
  case: Case;
  /** Names the piece of work that this is a revision of. Opening anything starts another. */
  work: string;
  /** Whether it holds anything of the user's own, and so must be autosaved. */
  isOwn: boolean;
}

const MOST_UNDO_STEPS = 500;

interface History {
  past: Revision[];
  present: Revision;
  future: Revision[];
}

const history = signal<History>({ past: [], present: { case: BLANK, work: "", isOwn: false }, future: [] });
let openGesture: string | undefined;

export const revision = computed(() => history.value.present);
export const current = computed(() => revision.value.case);
/** Empty until the first case is opened. */
export const work = computed(() => revision.value.work);
export const canUndo = computed(() => history.value.past.length > 0);
export const canRedo = computed(() => history.value.future.length > 0);

// Parts of the case, for views that should not redraw when another part changes.
export const nodes = computed(() => current.value.nodes);
export const pipes = computed(() => current.value.pipes);
export const sensors = computed(() => current.value.sensors);
export const monitors = computed(() => current.value.monitors);
export const fields = computed(() => current.value.fields);
export const epanet = computed(() => current.value.epanet);
export const calendar = computed(() => current.value.calendar);
export const truth = computed(() => current.value.truth);
export const stepS = computed(() => current.value.step_s);
export const method = computed(() => current.value.method ?? "bp");
export const steps = computed(() => Math.max(0, ...sensors.value.map((sensor) => sensor.readings.length)));
/** Whether the network is so large that work on it must be spread over several tasks. */
export const isLarge = computed(() => nodes.value.length > 1000);
export const longestId = computed(() => nodes.value.reduce((longest, node) => Math.max(longest, node.id.length), 0));
export const nodeIndex = computed(() => new Map(nodes.value.map((node, at) => [node.id, at])));

export function newWorkName(): string {
  return Date.now().toString(36) + Math.random().toString(36).slice(2, 8);
}

function push(present: Revision): void {
  const { past, present: before } = history.peek();
  history.value = { past: before.work ? [...past, before].slice(-MOST_UNDO_STEPS) : past, present, future: [] };
}

/** Changes the case. Edits that name the same `gesture` make one undo step, until `endGesture`. */
export function edit(change: (source: Case) => Case, gesture?: string): void {
  const { present } = history.peek();
  const edited = { ...present, case: change(present.case), isOwn: true };
  if (edited.case === present.case) return;
  if (gesture !== undefined && gesture === openGesture) history.value = { ...history.peek(), present: edited };
  else push(edited);
  openGesture = gesture;
}

/** Adds to the last edit what was learnt from it, without an undo step of its own. */
export function amend(change: (source: Case) => Case): void {
  const { present } = history.peek();
  history.value = { ...history.peek(), present: { ...present, case: change(present.case) } };
}

export function endGesture(): void {
  openGesture = undefined;
}

/** Puts another case in place of this one, which undo brings back. */
export function replace(source: Case, isOwn: boolean, name = newWorkName()): void {
  endGesture();
  push({ case: source, work: name, isOwn });
}

export function undo(): void {
  const { past, present, future } = history.peek();
  endGesture();
  if (past.length > 0)
    history.value = { past: past.slice(0, -1), present: past[past.length - 1], future: [present, ...future] };
}

export function redo(): void {
  const { past, present, future } = history.peek();
  endGesture();
  if (future.length > 0) history.value = { past: [...past, present], present: future[0], future: future.slice(1) };
}
