// Moving from step to step.

import { batch, signal } from "@preact/signals";
import { runOpening, show } from "../state/storage/opening.js";
import { lessonStep, tool } from "../state/view/view.js";
import { attempt, begin } from "./attempt.js";
import { markPlace, progress } from "./progress.js";
import { STEPS } from "./steps.js";

/** Set when the learner has asked for a step, whose card then takes the focus. A link leaves the focus alone. */
export const wantsFocus = signal(false);

export async function showStep(number: number, checkpoint: () => void): Promise<void> {
  const step = STEPS[number - 1];
  const source = typeof step.case === "function" ? await step.case() : step.case;
  checkpoint();
  batch(() => {
    show(source, { view: `${step.view}&lesson=${number}` });
    if (step.tool) tool.value = step.tool;
    begin(number, true);
  });
}

/** A step that is already open is left as it is. */
export async function resume(checkpoint: () => void): Promise<void> {
  if (!attempt.peek()) await showStep(progress.peek().resume, checkpoint);
  wantsFocus.value = true;
}

export function goTo(number: number): void {
  void runOpening("Opening the lesson", async (checkpoint) => {
    await showStep(number, checkpoint);
    markPlace(number);
    wantsFocus.value = true;
  });
}

export function close(): void {
  lessonStep.value = null;
}
