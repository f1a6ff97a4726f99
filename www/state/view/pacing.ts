// A large network gives the page too much to do in one task, so its drawing is split from whatever caused it.

import { signal } from "@preact/signals";
import { options } from "preact";
import { isLarge } from "../document/document.js";

/** How many parts of the page are being downloaded. */
export const viewsOnTheirWay = signal(0);

let drawing = Promise.resolve();

function nextTask(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}

/** `prepare` works out what the views will need, in a task of its own. */
export function startPacing(prepare: () => unknown): void {
  options.debounceRendering = (render) => {
    if (isLarge.peek()) drawing = nextTask().then(prepare).then(nextTask).then(render);
    else queueMicrotask(render);
  };
}

/** Waits until the views have drawn the change that is being made. */
export async function drawn(): Promise<void> {
  await nextTask();
  await drawing;
}
