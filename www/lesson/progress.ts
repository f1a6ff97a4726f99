// Which steps the learner has done, and where to resume. Without storage, it lasts for this visit.

import { signal } from "@preact/signals";
import { embed } from "../state/view/view.js";
import { STEPS } from "./steps.js";

const KEY = "headwater.course";

interface Progress {
  done: number[];
  resume: number;
}

function isStep(number: unknown): number is number {
  return typeof number === "number" && STEPS[number - 1] !== undefined;
}

function read(): Progress {
  try {
    const { done, resume } = JSON.parse(localStorage.getItem(KEY) ?? "");
    return { done: done.filter(isStep), resume: isStep(resume) ? resume : 1 };
  } catch {
    return { done: [], resume: 1 };
  }
}

export const progress = signal(read());

function save(resume: number, finished: number[]): void {
  // Another tab may have done other steps since.
  progress.value = { done: [...new Set([...read().done, ...progress.peek().done, ...finished])], resume };
  if (embed.peek()) return;
  try {
    localStorage.setItem(KEY, JSON.stringify({ version: 1, ...progress.peek() }));
  } catch {
    // The signal still holds it.
  }
}

export function markPlace(number: number): void {
  save(number, []);
}

/** After the last step, the course resumes at its start. */
export function markDone(number: number): void {
  save((number % STEPS.length) + 1, [number]);
}
