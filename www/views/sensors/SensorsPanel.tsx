// Where the next sensors should go: the question, the answer, and then a drill to test it.

import type { JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";
import type { Goal, Placement } from "../../engine/types.js";
import * as placing from "../../state/answer/placing.js";
import { epanet, sensors } from "../../state/document/document.js";
import { inform } from "../../state/view/notices.js";
import "../../styles/sensors.css";
import { Button, Check, Choice, Field, NumberBox, TextBox } from "../common/controls.js";
import { count } from "../common/format.js";
import { BenefitCurve } from "./BenefitCurve.js";
import { Drill } from "./Drill.js";
import { Places } from "./Places.js";
import { noticedText, suspectsText, timeText } from "./worth.js";

const { barred, goal, isSearching, keepsSensors, wantedCount } = placing;

const GOALS = [
  { value: "locate", label: "Find the source", hint: "Leave the fewest suspects" },
  { value: "detect", label: "Notice soonest", hint: "The least mean time until a sensor notices" },
] as const;

export function SensorsPanel(): JSX.Element {
  useLayoutEffect(placing.pursue, [placing.question.value, wantedCount.value, isSearching.value]);
  const answer = placing.placement.value;
  return (
    <>
      <Question />
      {(!isSearching.value || (epanet.value && (placing.isStale.value || answer === undefined))) && <Search />}
      {typeof answer === "string" && !placing.isStale.value && (
        <p class="caution error verbatim" role="alert">
          {answer}
        </p>
      )}
      {typeof answer === "object" && <Answer placement={answer} />}
      {epanet.value && !isSearching.value && sensors.value.length > 0 && <Drill />}
    </>
  );
}

function Question(): JSX.Element {
  const setBarred = (text: string): void => void (barred.value = [...new Set(text.split(/\s*,\s*/).filter(Boolean))]);
  return (
    <div class="placing-question">
      <div class="row">
        <Field label="New sensors">
          <NumberBox
            label="Sensors to place"
            value={wantedCount.value}
            min={1}
            max={500}
            onChange={(chosen) => (wantedCount.value = chosen)}
          />
        </Field>
        <Choice<Goal> label="Goal" value={goal.value} options={[...GOALS]} onChange={(to) => (goal.value = to)} />
      </div>
      <div class="row">
        {sensors.value.length > 0 && (
          <Check label="Keep my sensors" checked={keepsSensors.value} onChange={(to) => (keepsSensors.value = to)} />
        )}
        <Field label="Not at">
          <TextBox
            label="Barred nodes"
            placeholder="node, node…"
            value={barred.value.join(", ")}
            onCommit={setBarred}
          />
        </Field>
      </div>
    </div>
  );
}

/** One button starts and stops it, and so keeps the focus. */
function Search(): JSX.Element {
  const [running, isBusy] = [placing.placingProgress.value, isSearching.value];
  return (
    <div class="row placing-search">
      <Button
        label={isBusy ? "Cancel" : "Suggest places"}
        primary={!isBusy}
        onClick={isBusy ? placing.stopPlacing : () => (isSearching.value = true)}
      />
      {isBusy && <progress aria-label="The search's progress" value={running?.share ?? 0} />}
      <span class="muted">
        {isBusy ? `${running?.stage ?? "Starting"}…` : "This tries spills all over the network, and changes nothing."}
      </span>
    </div>
  );
}

function Answer({ placement }: { placement: Placement }): JSX.Element {
  const { sensors: added, kept, after, horizon, warnings, assumptions } = placement;
  const [worth, isFinal, curve] = [after[after.length - 1], placing.isFinal.value, placing.curve.value];
  const replaces = !keepsSensors.value && sensors.value.length > 0;
  const adopt = (): void => {
    placing.adopt(placement);
    const done = replaces ? "The other sensors were removed, with their readings. Undo brings them back." : "";
    inform(`Placed ${count(added.length, "sensor")}. ${done}`.trim());
  };
  return (
    <div class="placing-answer" aria-busy={!isFinal} data-stale={placing.isStale.value}>
      <p class="lead" aria-live="polite">
        {kept.length > 0 ? `With ${added.length} more, the sensors` : count(added.length, "sensor")} would notice{" "}
        {epanet.value && "about "}
        {noticedText(worth)} of spills. A typical spill would leave {epanet.value && "about "}
        {suspectsText(worth)} of {count(placement.nodes.length, "node")} as suspects.
      </p>
      <div class="row">
        <Button
          label={replaces ? "Use these instead" : "Add these sensors"}
          primary
          disabled={!isFinal}
          onClick={adopt}
        />
        {!isFinal && !placing.isStale.value && <span class="muted">Trying swaps…</span>}
      </div>
      {warnings.map((warning) => (
        <p key={warning} class="caution verbatim">
          {warning}
        </p>
      ))}
      {curve.length > 1 && (
        <BenefitCurve curve={curve} chosen={added.length} onChoose={(chosen) => (wantedCount.value = chosen)} />
      )}
      <Places placement={placement} onBar={(id) => (barred.value = [...new Set([...barred.peek(), id])])} />
      <p class="muted small">
        An unnoticed spill counts as {timeText({ mean_time: horizon })}, and leaves every node a suspect.
        {epanet.value && " These are estimates. Add the sensors, and a drill can test them."}
      </p>
      <details class="muted small">
        <summary>What it assumed</summary>
        {assumptions.map((line) => (
          <p key={line}>{line}</p>
        ))}
      </details>
    </div>
  );
}
