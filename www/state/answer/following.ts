// Asks the dilution method's worker for what follows from its answer, once that is settled and reviewed.

import { computed, effect } from "@preact/signals";
import type { FollowingApi } from "../../worker/following.js";
import type { Remote } from "../../worker/remote.js";
import { diluter } from "../../worker/remotes.js";
import { method } from "../document/document.js";
import { describeFailure } from "../view/notices.js";
import { type For, answer, isCurrent, isSettled, lastReview } from "./answer.js";

/** The work waits for this long a pause in a drag. */
const PAUSE_MS = 120;

type Call = Remote<FollowingApi>["call"];

/** The answer that the worker holds, while there is nothing more urgent for it to do. */
export const followed = computed(() =>
  method.value === "dilution" && isSettled.value && isCurrent(lastReview.value) ? answer.value : null,
);

/**
 * Keeps a result up to date with the answer and with a question, which is null while none is wanted. `work` is given
 * calls that never return once either has changed. `keep` gets its result, or why there is none.
 */
export function follow<Question, Value>(
  question: () => Question | null,
  work: (call: Call, question: Question) => Promise<Value>,
  keep: (result: For<Value | string>, question: Question) => void,
): void {
  effect(() => {
    const [settled, asked] = [followed.value, question()];
    if (!settled || asked === null) return undefined;
    let isWanted = true;
    const whileWanted = <Result>(result: Result): Promise<Result> =>
      new Promise((resolve) => isWanted && resolve(result));
    const call: Call = (name, ...args) => diluter.call(name, ...(args as never)).then(whileWanted) as never;
    const run = async (): Promise<void> => {
      const value = await work(call, asked).catch(describeFailure);
      if (isWanted) keep({ model: settled.model, fields: settled.fields, value }, asked);
    };
    const timer = setTimeout(() => void run(), PAUSE_MS);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  });
}
