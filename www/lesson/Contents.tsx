// The three chapters at a glance, with a button for each step.

import { Check } from "lucide-preact";
import type { JSX } from "preact";
import { goTo } from "./moves.js";
import { progress } from "./progress.js";
import { CHAPTERS, STEPS } from "./steps.js";

export function Contents({ open }: { open: number }): JSX.Element {
  return (
    <nav class="contents" aria-label="Chapters">
      {CHAPTERS.map(({ title, steps }) => (
        <div key={title} role="group" aria-label={title}>
          <h3>{title}</h3>
          {steps.map((step) => {
            const number = STEPS.indexOf(step) + 1;
            const isDone = progress.value.done.includes(number);
            const label = `${number}. ${step.title}${isDone ? " (done)" : ""}`;
            return (
              <button
                key={number}
                type="button"
                title={label}
                aria-label={label}
                aria-current={number === open && "step"}
                onClick={() => goTo(number)}
              >
                {number}
                {isDone && <Check size={11} stroke-width={4} aria-hidden="true" />}
              </button>
            );
          })}
        </div>
      ))}
    </nav>
  );
}
