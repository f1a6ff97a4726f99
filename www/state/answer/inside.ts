// A recorded run of BP, and the place in it that is being looked at.

import { computed, effect, signal } from "@preact/signals";
import { messageOf } from "../../engine/problem.js";
import type { BpFrame, BpRun, Case } from "../../engine/types.js";
import { Cancelled } from "../../worker/remote.js";
import { importer } from "../../worker/remotes.js";
import { type For, isCurrent } from "./answer.js";
import { fields, work } from "../document/document.js";
import { model } from "../document/model.js";

/** What is explained: the last message on an edge, the one just sent, that one as part of the loop, or none. */
export type Focus = number | "sent" | "loop" | null;

export interface Moment {
  run: BpRun;
  frame: BpFrame;
  focus: Focus;
  damping: number | null;
  /** By node. Null until it is known, and the reason if it cannot be. */
  exact: (number | null)[] | string | null;
}

/** Where to go from a moment. What it leaves out stays as it is. */
type Move = (from: Moment) => { position?: number | null; focus?: Focus };

export const insideView = signal<"factor" | "time" | "plot">("factor");
/** Null for the solver's own schedule. */
export const damping = signal<number | null>(null);
/** Whether stepping passes over the messages that change next to nothing. */
export const skipsQuiet = signal(true);
export const isBusy = signal(false);

const latest = signal<(For<Moment | string> & { work: string }) | null>(null);
let moves: Move[] = [];

/** The newest moment, or why there is none, with its case. It stays on show until the next arrives. */
export const shown = computed(() => (latest.value?.work === work.value ? latest.value : null));
/** The same, only while it is of the case and the damping as they now are. */
export const moment = computed(() => {
  const value = isCurrent(shown.value) ? shown.value?.value : undefined;
  return typeof value === "object" && value.damping === damping.value ? value : null;
});

/** Moves are made in turn, each from where the last led, so that quick presses all count. */
export function move(...wanted: Move[]): void {
  moves.push(...wanted);
  void catchUp();
}

export function focusOn(focus: Focus): void {
  move(() => ({ focus }));
}

/** The position at the end of a sweep, counted from 1. */
export function endOf(run: BpRun, sweep: number): number {
  return run.sweeps[Math.min(sweep, run.sweeps.length) - 1]?.end ?? 0;
}

function afterSweep({ run, focus }: Moment, sweep: number): ReturnType<Move> {
  return { position: endOf(run, sweep), focus: typeof focus === "number" ? focus : null };
}

export function seekSweep(sweep: number): void {
  moves = [];
  move((from) => afterSweep(from, sweep));
}

export function nextSweep(): void {
  move((from) =>
    afterSweep(from, from.frame.sweep + Number(from.frame.position === endOf(from.run, from.frame.sweep))),
  );
}

export function nextMessage(): void {
  move(({ run, frame }) => {
    const position = skipsQuiet.peek() ? frame.next_change : frame.position + 1;
    return position === null ? { position: endOf(run, Infinity), focus: null } : { position, focus: "sent" };
  });
}

export function previousMessage(): void {
  move(({ frame }) => ({
    position: skipsQuiet.peek() ? (frame.previous_change ?? 0) : Math.max(0, frame.position - 1),
    focus: "sent",
  }));
}

/** Follows the loop one rule further, setting off from the start of the run. */
export function followLoop(): void {
  move(
    ({ focus }) => (focus === "loop" ? {} : { position: 0 }),
    ({ frame }) => ({ position: frame.next_on_loop, focus: "loop" }),
  );
}

/** The next piece of work, or null if there is none. A new run comes first, and the slow exact answer last. */
function nextJob(): (() => Promise<Moment>) | null {
  const [from, before, wanted] = [moment.peek(), shown.peek(), damping.peek()];
  const source: Case = { ...model.peek(), fields: fields.peek() };
  const frameAt = (position: number, focus: Focus): Promise<BpFrame> =>
    importer.call("bpFrame", source, wanted, position, typeof focus === "number" ? focus : null);
  if (!from) {
    if (isCurrent(before) && typeof before?.value === "string") return null;
    const old = typeof before?.value === "object" ? before.value : null;
    const focus = before?.model === model.peek() && typeof old?.focus === "number" ? old.focus : null;
    const exact = isCurrent(before) ? (old?.exact ?? null) : null;
    return async () => {
      const run = await importer.call("bpRun", source, wanted);
      const frame = await frameAt(endOf(run, old?.frame.sweep ?? 1), focus);
      return { run, frame, focus, damping: wanted, exact };
    };
  }
  if (moves.length > 0) {
    return async () => {
      const { position, focus: asked = from.focus } = moves.shift()?.(from) ?? {};
      // A click on the last graph may name an edge that this one lacks.
      const focus = typeof asked === "number" && !from.run.edges[asked] ? null : asked;
      return { ...from, focus, frame: await frameAt(position ?? from.frame.position, focus) };
    };
  }
  if (from.exact !== null) return null;
  const declined = (error: unknown): string | null => (error instanceof Cancelled ? null : messageOf(error));
  return async () => ({ ...from, exact: await importer.call("exactSources", source).catch(declined) });
}

/** Keeps one request in flight, so that a dragged slider never builds a queue. */
async function catchUp(): Promise<void> {
  if (isBusy.peek()) return;
  isBusy.value = true;
  for (let job = nextJob(); job; job = nextJob()) {
    const subject = { work: work.peek(), model: model.peek(), fields: fields.peek() };
    try {
      // oxlint-disable-next-line no-await-in-loop -- Each job starts from what the last one found.
      latest.value = { ...subject, value: await job() };
    } catch (error) {
      // Cancelling an import ends the worker, and the job is then simply done again.
      if (!(error instanceof Cancelled)) [latest.value, moves] = [{ ...subject, value: messageOf(error) }, []];
    }
  }
  isBusy.value = false;
}

/** Follows the case from the first sweep on, until the function that it returns is called. */
export function openInside(): () => void {
  [insideView.value, damping.value, latest.value, moves] = ["factor", null, null, []];
  return effect(() => {
    void [model.value, fields.value, damping.value];
    void catchUp();
  });
}
