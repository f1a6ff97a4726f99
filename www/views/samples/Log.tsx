// The samples sent for, the newest first. Any result can be changed.

import { Trash2 } from "lucide-preact";
import type { JSX } from "preact";
import { enterResult } from "../../state/answer/sampling.js";
import { current, edit } from "../../state/document/document.js";
import { type Logged, log, removeSample } from "../../state/document/samples.js";
import { Button, NumberBox } from "../common/controls.js";
import { count, stepLabel } from "../common/format.js";
import { ResultButtons } from "./ResultButtons.js";

export function Log(): JSX.Element | null {
  if (log.value.length === 0) return null;
  return (
    <>
      <h3>Log</h3>
      <ol class="sample-log" aria-label="Log of samples" tabIndex={-1}>
        {log.value.toReversed().map((sample) => (
          <li key={`${sample.step} ${sample.node}`}>
            <p>
              <span class="muted">{sample.complaint ? "Complaint at" : "Node"}</span> <b>{sample.node}</b>{" "}
              <span class="muted">{stepLabel(sample.step)}</span>
            </p>
            <Button
              label={`Remove the sample at ${sample.node}`}
              icon={Trash2}
              iconOnly="always"
              onClick={() => edit(removeSample(sample))}
            />
            <p class={sample.result ? "promise" : "promise pending"}>{effectOf(sample)}</p>
            <div class="row">
              <ResultButtons visit={{ node: sample.node, step: sample.step }} />
              <Concentration sample={sample} />
            </div>
          </li>
        ))}
      </ol>
    </>
  );
}

function effectOf({ result, suspects, jointly }: Logged): string {
  if (!result) return "Pending";
  if (!suspects) return "";
  const [before, after] = suspects;
  const verb = after < before ? "Cut" : "Widened";
  const change =
    after === before ? `Left ${count(after, "suspect")}` : `${verb} ${count(before, "suspect")} to ${after}`;
  return jointly ? `${change}, with other results` : change;
}

/** With a detection limit, a concentration decides the result. Without one it is only kept. */
function Concentration({ sample: { node, step, result } }: { sample: Logged }): JSX.Element | null {
  const { detection_limit: limit, remembered } = current.value;
  if (limit === undefined && !result) return null;
  const name = remembered?.answers?.some(([option]) => option === "baseline") ? "Change" : "Concentration";
  const enter = (concentration?: number): void => {
    const isMeasured = limit !== undefined && concentration !== undefined;
    enterResult(
      { node, step },
      { isPositive: isMeasured ? concentration > limit : result?.isPositive === true, concentration },
    );
  };
  const hint = `${name === "Change" ? "The change from the baseline" : "The concentration"}, in the readings' units.`;
  return (
    <span title={limit === undefined ? `${hint} It is only kept.` : `${hint} Above ${limit} is positive.`}>
      <NumberBox
        label={`${name} at ${node}`}
        placeholder="Value"
        value={result?.concentration}
        min={0}
        max={1e9}
        step="any"
        isDeferred
        onChange={enter}
        onClear={enter}
      />
    </span>
  );
}
