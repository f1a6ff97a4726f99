// The drill that is running, and the last one's report. It changes nothing in the case, so the page stays usable.

import { effect, signal } from "@preact/signals";
import type { DrillOptions, DrillReport } from "../../engine/types.js";
import { Cancelled } from "../../worker/remote.js";
import { driller } from "../../worker/remotes.js";
import type { For } from "./answer.js";
import { current, fields, work } from "../document/document.js";
import { model } from "../document/model.js";
import { describeFailure } from "../view/notices.js";

export const drillProgress = signal<{ stage: string; share: number } | null>(null);
/** The report, or why there is none. */
export const lastDrill = signal<For<DrillReport | string> | null>(null);

driller.onProgress = (stage, share) => (drillProgress.value = { stage, share });

// A drill says nothing of another network.
effect(() => {
  void work.value;
  stopDrill();
  lastDrill.value = null;
});

export async function startDrill(options: DrillOptions): Promise<void> {
  const target = { model: model.peek(), fields: fields.peek() };
  drillProgress.value = { stage: "Starting", share: 0 };
  try {
    lastDrill.value = { ...target, value: await driller.call("drill", current.peek(), options) };
  } catch (error) {
    if (error instanceof Cancelled) return;
    lastDrill.value = { ...target, value: describeFailure(error) };
  }
  stopDrill();
}

/** Ending the worker also gives its memory back. */
export function stopDrill(): void {
  driller.cancel();
  drillProgress.value = null;
}
