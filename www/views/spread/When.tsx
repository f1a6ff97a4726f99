// When the spill began, and whether it still runs.

import type { JSX } from "preact";
import type { Timing } from "../../engine/types.js";
import { assumesSpill, isAlarm } from "../../state/answer/answer.js";
import { onset } from "../../state/answer/spread.js";
import { current, method } from "../../state/document/document.js";
import { percent } from "../common/format.js";
import { between } from "./moment.js";

/** It rests on a prior for how long spills last, which cannot bear a finer figure. */
function chanceRunning({ still_running: chance }: Timing): string {
  return chance < 0.01 ? "<1%" : percent(chance);
}

/** Short enough for one line under the verdict. */
export function timingInBrief(): string | undefined {
  const timing = onset.value?.overall;
  if (!timing) return undefined;
  const running = current.value.solver?.still_running
    ? ""
    : `, and is ${chanceRunning(timing)} likely to be running still`;
  return `${assumesSpill.value ? "If real, it" : "It"} began ${between(timing.start_s)} (90% sure)${running}.`;
}

/** Rows of a list of facts. They wait in place for their figures. */
export function TimingFacts({ timing, began }: { timing?: Timing; began: string }): JSX.Element {
  const running = current.value.solver?.still_running ? "as you said" : timing && `${chanceRunning(timing)} likely`;
  return (
    <>
      <dt title="The start is in this span with a chance of 90%">{began}</dt>
      <dd>{timing ? between(timing.start_s) : "…"}</dd>
      <dt title="At the last reading">Still running</dt>
      <dd>{running ?? "…"}</dd>
    </>
  );
}

export function When(): JSX.Element | null {
  if (method.value !== "dilution" || !isAlarm.value) return null;
  return (
    <dl class="facts when">
      <TimingFacts
        timing={onset.value?.overall}
        began={assumesSpill.value ? "If real, began (90%)" : "Began (90% sure)"}
      />
    </dl>
  );
}
