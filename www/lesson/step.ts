// What a step of the course is made of. Each sets up the live page, and watches for the learner to do its tasks.

import type { Case } from "../engine/types.js";
import type { Tool } from "../state/view/view.js";

/** Something to do on the page. */
export interface Action {
  ask: string;
  /** A selector for the part of the page where it is done, to which “Show me” scrolls. */
  where: string;
  /** Reads the page's signals. It is false until the learner acts. */
  isDone(): boolean;
  /** Shown once it is done. */
  lesson: string;
}

/** A guess, made before the next task reveals the truth. Any choice completes it. */
export interface Prediction {
  ask: string;
  choices: string[];
  /** The position of the choice that proves right. */
  right: number;
}

export type Task = Action | Prediction;

export interface Step {
  title: string;
  text: string;
  /** A real network is built when the step opens. */
  case: Case | (() => Promise<Case>);
  /** As in a link. */
  view: string;
  tool?: Tool;
  /** Stands in place of the answer until the tasks are done. */
  riddle?: string;
  tasks: Task[];
}
