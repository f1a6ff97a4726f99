// Readies the phase diagram's worker while the page is idle, since a browser optimises only the wasm that has run.

import { effect } from "@preact/signals";
import { FOUR_NODES } from "../../examples/drawn.js";
import { tools } from "../../worker/remotes.js";
import { status } from "./status.js";

export function startRehearsal(): void {
  // Safari has no idle callbacks.
  const whenIdle = globalThis.requestIdleCallback ?? setTimeout;
  let isDue = true;
  effect(() => {
    if (!isDue || status.value !== "settled") return;
    isDue = false;
    whenIdle(() => void tools.call("rehearse", JSON.stringify(FOUR_NODES)).catch(() => {}));
  });
}
