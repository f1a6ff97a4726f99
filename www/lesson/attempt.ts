// The learner's go at the open step: which of its tasks are done, and what was predicted.

import { type Signal, computed, effect, signal, untracked } from "@preact/signals";
import { isSettled } from "../state/answer/answer.js";
import { canRedo, work } from "../state/document/document.js";
import { lessonStep, riddle } from "../state/view/view.js";
import { markDone, markPlace } from "./progress.js";
import type { Prediction, Step, Task } from "./step.js";
import { STEPS } from "./steps.js";

export interface Attempt {
  number: number;
  step: Step;
  /** Tasks are done in order, and stay done while the learner plays on. */
  done: Signal<number>;
  /** By the position of a prediction among the tasks, the choice made. */
  guesses: Signal<Record<number, number>>;
  /** A link may hold a case with the tasks already met, which is not this learner's progress. */
  counts: boolean;
}

/** By the piece of work that each began on, so that undo and redo never judge one step by another's case. */
const attempts = signal<Record<string, Attempt>>({});

export const attempt = computed((): Attempt | undefined => {
  const found = attempts.value[work.value];
  return found?.number === lessonStep.value ? found : undefined;
});

export function isPrediction(task: Task): task is Prediction {
  return "choices" in task;
}

/** Starts a go at a step, on the case that is on show. */
export function begin(number: number, counts: boolean): void {
  const begun = { number, step: STEPS[number - 1], done: signal(0), guesses: signal({}), counts };
  attempts.value = { ...attempts.peek(), [work.peek()]: begun };
}

export function guess(go: Attempt, at: number, choice: number): void {
  go.counts = true;
  go.guesses.value = { ...go.guesses.peek(), [at]: choice };
}

/** Whether the action that follows a prediction has shown the truth. */
export function isRevealed({ step, done }: Attempt, at: number): boolean {
  return step.tasks.slice(at, done.value).some((task) => !isPrediction(task));
}

/** Keeps the step and the case together when the case changes under an open lesson. */
function followWork(): void {
  const [number, known] = [lessonStep.value, attempts.value[work.value]];
  if (number === null) return;
  if (known) lessonStep.value = known.number;
  // Only undo leaves something to redo, and it has gone back to before the lesson.
  else if (canRedo.peek() || !STEPS[number - 1]) lessonStep.value = null;
  else begin(number, false);
}

function watchTasks(): void {
  const go = attempt.value;
  if (!go) return;
  const { number, step, done, guesses } = go;
  const task = step.tasks[done.value];
  if (!task) return;
  if (!(isPrediction(task) ? done.value in guesses.value : task.isDone())) {
    // What is met from here on is the learner's doing.
    if (isSettled.value) go.counts = true;
    return;
  }
  done.value++;
  if (go.counts) untracked(() => (done.value === step.tasks.length ? markDone : markPlace)(number));
}

function poseRiddle(): (() => void) | undefined {
  const go = attempt.value;
  const question = go && go.done.value < go.step.tasks.length ? go.step.riddle : undefined;
  if (question === undefined) return undefined;
  riddle.value = question;
  // Whatever opened next may have posed a riddle of its own.
  return () => void (riddle.peek() === question && (riddle.value = null));
}

export function startAttempts(): void {
  effect(followWork);
  effect(poseRiddle);
  // Other effects clear what the last step left behind, such as its pours, so the tasks are judged after them.
  effect(() => {
    const go = attempt.value;
    let stop: (() => void) | undefined;
    const timer = go && setTimeout(() => (stop = effect(watchTasks)));
    return () => [clearTimeout(timer), stop?.()];
  });
}
