// A step's tasks so far: what each has shown, and the one to do now.

import { Circle, CircleCheck, CircleDot, CircleHelp, CircleX } from "lucide-preact";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Button } from "../views/common/controls.js";
import { type Attempt, guess, isPrediction, isRevealed } from "./attempt.js";
import type { Action, Prediction } from "./step.js";

const FOCUSABLE = "button:enabled, input, [tabindex='0']";

/** Brings a part of the page into view, rings it for a moment, and hands it the keyboard. */
function pointAt(selector: string): void {
  const part = document.querySelector<HTMLElement>(selector);
  if (!part) return;
  part.scrollIntoView({ block: "nearest" });
  (part.matches(FOCUSABLE) ? part : part.querySelector<HTMLElement>(FOCUSABLE))?.focus({ preventScroll: true });
  const ring = { outline: "3px solid var(--cross)", outlineOffset: "-1px" };
  part.animate([ring, ring], 1500);
}

interface Props<Kind> {
  go: Attempt;
  task: Kind;
  at: number;
}

function ActionItem({ go, task: { ask, where, lesson }, at }: Props<Action>): JSX.Element {
  if (at < go.done.value)
    return (
      <div class="done">
        <CircleCheck size={17} role="img" aria-label="Done:" />
        <p>{lesson}</p>
      </div>
    );
  return (
    <div class="to-do">
      <Circle size={17} aria-hidden="true" />
      <p>{ask}</p>
      <Button label="Show me" hint="Go to where this is done" onClick={() => pointAt(where)} />
    </div>
  );
}

function PredictionItem({ go, task: { ask, choices, right }, at }: Props<Prediction>): JSX.Element {
  const chosen = go.guesses.value[at];
  if (chosen === undefined)
    return (
      <div class="to-do">
        <CircleHelp size={17} role="img" aria-label="Predict:" />
        <div class="row" role="group" aria-label="Your prediction">
          <p>{ask}</p>
          {choices.map((label, choice) => (
            <Button key={label} label={label} onClick={() => guess(go, at, choice)} />
          ))}
        </div>
      </div>
    );
  const [mark, Icon, outcome] = !isRevealed(go, at)
    ? ["guessed", CircleDot, "Now find out."]
    : chosen === right
      ? ["right", CircleCheck, "Right."]
      : ["wrong", CircleX, `The answer is “${choices[right]}”.`];
  return (
    <div class={mark}>
      <Icon size={17} aria-hidden="true" />
      <p>
        You predicted “{choices[chosen]}”. {outcome}
      </p>
    </div>
  );
}

export function Tasks({ go }: { go: Attempt }): JSX.Element {
  const { tasks } = go.step;
  const done = go.done.value;
  const newest = useRef<HTMLLIElement>(null);
  const hadFocus = useRef(false);
  const list = useRef<HTMLUListElement>(null);
  // Read before the page changes: a button goes once its task is done, and must not take the focus with it.
  hadFocus.current = list.current?.contains(document.activeElement) ?? false;
  useLayoutEffect(() => {
    if (hadFocus.current) newest.current?.focus({ preventScroll: true });
  }, [done, go.guesses.value]);
  // A phone has room for the last thing learnt, with the prediction that it settled.
  const recent = done - (done > 1 && isPrediction(tasks[done - 2]) ? 2 : 1);
  const shown = tasks.slice(0, done + 1);
  return (
    <ul ref={list} aria-live="polite">
      {shown.map((task, at) => (
        <li
          key={at}
          ref={at === shown.length - 1 ? newest : undefined}
          class={at < recent ? "earlier" : undefined}
          tabIndex={-1}
        >
          {isPrediction(task) ? <PredictionItem {...{ go, task, at }} /> : <ActionItem {...{ go, task, at }} />}
        </li>
      ))}
    </ul>
  );
}
