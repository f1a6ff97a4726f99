// Keeps the case and the view in the address and in the autosave. Opening something adds a history entry, and an
// edit replaces the present one.

import { effect, signal } from "@preact/signals";
import type { Case } from "../../engine/types.js";
import { caseJson } from "../../worker/caseJson.js";
import { Crash } from "../../worker/remote.js";
import { tools } from "../../worker/remotes.js";
import { autosave, slotOf } from "./autosave.js";
import { type Revision, isLarge, revision } from "../document/document.js";
import { complain, describeFailure } from "../view/notices.js";
import { embed, mysteries, viewParameters } from "../view/view.js";

/** Safari refuses over 100 changes of address in 30 s. These allow a burst, then a steady rate under that. */
const BURST = 30;
const REFILL_MS = 450;
/** A large network is slow to compress and to store, so a pause of up to this long follows its link. */
const LONGEST_PAUSE_MS = 1500;
const CHARACTERS_PER_MS = 200;
/** Its first picture and answer get this long a start, since on two cores a third job stalls the page. */
const HEAD_START_MS = 700;

/** Whether the address has yet to catch up with the case. A drag does not count until it ends. */
export const isWritingAddress = signal(false);

const links = new WeakMap<Case, Promise<string>>();
/** The last unwritten revision of each autosave slot, in order, so that work left in a hurry is still saved. */
const unwritten = new Map<string, { revision: Revision; view: string }>();
/** The work that the present history entry shows. Null lets the next one take the entry over. */
let addressed: string | null = null;
/** The works that may not be written to it, and how many moves between entries have yet to show their case. */
const left = new Set<string>();
let entering = 0;
let isPointerDown = false;
let isDraining = false;
let allowanceAt = 0;
let endPause = (): void => {};
let hasWarnedOfStorage = false;

/** The fragment that holds a case, or the mystery that it is a part of, without the view. */
export function linkOf(source: Case): Promise<string> {
  const mystery = mysteries.get(source.sensors);
  if (mystery) return Promise.resolve(mystery.peek().link);
  const encode = (): Promise<string> => tools.call("toLink", caseJson(source));
  const link =
    links.get(source) ??
    encode().catch((error: unknown) => (error instanceof Crash ? encode() : Promise.reject(error)));
  links.set(source, link);
  return link;
}

/** Opens the entry that the browser has moved to. Whatever is on show until then must not overwrite it. */
export async function enterEntry(open: () => Promise<void>): Promise<void> {
  leaveEntry();
  entering++;
  await open().finally(() => entering--);
}

/** Keeps the work on show out of the present entry, until it is next changed. */
export function leaveEntry(): void {
  addressed = null;
  left.add(revision.peek().work);
}

export function startAddress(): void {
  const hold = (isDown: boolean) => (): void => {
    isPointerDown = isDown;
    void drain();
  };
  addEventListener("pointerdown", hold(true), true);
  for (const type of ["pointerup", "pointercancel", "keydown", "blur"])
    addEventListener(type, hold(false), type !== "blur");
  effect(() => {
    const entry = { revision: revision.value, view: viewParameters.value };
    if (!entry.revision.work) return;
    const slot = slotOf(entry.revision.work, entry.revision.case);
    unwritten.delete(slot);
    unwritten.set(slot, entry);
    if (entering === 0) left.delete(entry.revision.work);
    // This is the case of an entry that the browser has already left again.
    if (entering > 1) left.add(entry.revision.work);
    // Back must find the entry of a case that was only just opened.
    if (entry.revision.work !== addressed) endPause();
    void drain();
  });
}

async function drain(): Promise<void> {
  if (isLagging()) isWritingAddress.value = true;
  if (isDraining) return;
  isDraining = true;
  if (isLarge.peek() && revision.peek().work !== addressed)
    await new Promise((resolve) => setTimeout(resolve, HEAD_START_MS));
  for (const [slot, { revision: written, view }] of unwritten) {
    // A drag would otherwise compress the whole network at every frame.
    if (isPointerDown) break;
    unwritten.delete(slot);
    await write(written, view).catch((error: unknown) =>
      complain(`No link can hold this case. ${describeFailure(error)}`),
    );
    isWritingAddress.value = isLagging();
    if (revision.peek().work === addressed) await pause();
  }
  isDraining = isWritingAddress.value = false;
}

function isLagging(): boolean {
  return unwritten.size > 0 && !isPointerDown;
}

function pause(): Promise<void> {
  allowanceAt = Math.max(allowanceAt, performance.now() - BURST * REFILL_MS) + REFILL_MS;
  const forSize = Math.min(LONGEST_PAUSE_MS, location.hash.length / CHARACTERS_PER_MS);
  return new Promise((resolve) => {
    endPause = resolve;
    setTimeout(resolve, Math.max(allowanceAt - performance.now(), forSize));
  });
}

async function write({ case: source, work, isOwn }: Revision, view: string): Promise<void> {
  const link = await linkOf(source);
  if (isOwn && !embed.peek() && !autosave(work, source, link) && !hasWarnedOfStorage) {
    hasWarnedOfStorage = true;
    complain(
      "This browser's storage is full or blocked, so your work is not autosaved. Use Share to keep it, or delete old work under Open.",
    );
  }
  if (left.has(work)) return;
  const address = `#${link}${view && `&${view}`}`;
  // An embedded page must not fill the history of the page around it.
  if (addressed === null || addressed === work || embed.peek()) history.replaceState(null, "", address);
  else history.pushState(null, "", address);
  addressed = work;
}
