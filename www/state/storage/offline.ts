// Registers the service worker that keeps the hosted site for offline use.

import { status } from "../answer/status.js";
import { embed } from "../view/view.js";

/** The whole site is stored, EPANET included, so that waits until the first answer has been on show for a moment. */
const DELAY_MS = 1500;

export function startOffline(): void {
  if (import.meta.env.MODE !== "site" || !("serviceWorker" in navigator)) return;
  let isScheduled = false;
  status.subscribe((now) => {
    if (now !== "settled" || isScheduled || embed.peek()) return;
    isScheduled = true;
    // A browser may refuse, as in a private window. The page then works as before, online.
    setTimeout(() => navigator.serviceWorker.register("sw.js").catch(() => {}), DELAY_MS);
  });
}
