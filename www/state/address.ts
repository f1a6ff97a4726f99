// Keeps the case and the view in the address and in the autosave. Opening something adds a history entry, and an
// edit replaces the present one.

import { effect, signal } from "@preact/signals";
import type { Case } from "../engine/types.js";
import { Crash } from "../worker/remote.js";
import { tools } from "../worker/remotes.js";
import { autosave, slotOf } from "./autosave.js";
import { type Revision, revision } from "./document.js";
import { complain, describeFailure } from "./notices.js";
import { embed, viewParameters } from "./view.js";

/** Safari refuses over 100 changes of address in 30 s. These allow a burst, then a steady rate under that. */
const BURST = 30;
const REFILL_MS = 450;
const SLOW_WRITE_MS = 100;

/** Whether a link is being made at this moment. */
export const isWritingAddress = signal(false);

const links = new WeakMap<Case, Promise<string>>();
/** The last unwritten revision of each autosave slot, in order, so that work left in a hurry is still saved. */
const unwritten = new Map<string, { revision: Revision; view: string }>();
/** The work that the present history entry shows. Null lets the next one take the entry over. */
let addressed: string | null = null;
let isPointerDown = false;
let isDraining = false;
let allowanceAt = 0;
let hasWarnedOfStorage = false;

/** The fragment that holds a case, without the view. */
export function linkOf(source: Case): Promise<string> {
  const encode = (): Promise<string> => tools.call("toLink", JSON.stringify(source));
  const link =
    links.get(source) ??
    encode().catch((error: unknown) => (error instanceof Crash ? encode() : Promise.reject(error)));
  links.set(source, link);
  return link;
}

/** Called when the browser has moved to another entry, which the work that was on show must not overwrite. */
export function leaveEntry(): void {
  addressed = null;
  left.add(revision.peek().work);
}

const left = new Set<string>();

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
    left.delete(entry.revision.work);
    void drain();
  });
}

async function drain(): Promise<void> {
  if (isDraining) return;
  isDraining = true;
  for (const [slot, { revision: written, view }] of unwritten) {
    // A drag would otherwise compress the whole network at every frame.
    if (isPointerDown) break;
    unwritten.delete(slot);
    isWritingAddress.value = true;
    const began = performance.now();
    await write(written, view).catch((error: unknown) =>
      complain(`No link can hold this case. ${describeFailure(error)}`),
    );
    allowanceAt = Math.max(allowanceAt, performance.now() - BURST * REFILL_MS) + REFILL_MS;
    // A large case is slow to write, so writing takes at most a tenth of the time.
    const spent = performance.now() - began;
    const wait = Math.max(allowanceAt - performance.now(), spent > SLOW_WRITE_MS ? Math.min(1500, 9 * spent) : 0);
    isWritingAddress.value = unwritten.size > 0 && wait <= 0 && !isPointerDown;
    if (wait > 0) await new Promise((resolve) => setTimeout(resolve, wait));
  }
  isDraining = false;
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
