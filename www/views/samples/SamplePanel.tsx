// Where to sample next, and the log of what was sent for and found.

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { messageOf } from "../../engine/problem.js";
import { enterResult } from "../../state/answer/sampling.js";
import { current, edit, epanet, method, stepS, steps } from "../../state/document/document.js";
import { setMethod } from "../../state/document/edits.js";
import { isSameVisit, log, readingAt, stepAt, toggleSampleable, unsampleable } from "../../state/document/samples.js";
import { readMoment } from "../../state/storage/importing.js";
import { crews, sampleStep, wantedSampleStep } from "../../state/view/view.js";
import "../../styles/samples.css";
import { MomentBox } from "../common/MomentBox.js";
import { NodeBox } from "../common/NodeBox.js";
import { Button, Field, NumberBox } from "../common/controls.js";
import { stepLabel } from "../common/format.js";
import { Log } from "./Log.js";
import { ResultButtons, SendButton } from "./ResultButtons.js";
import { Suggestions } from "./Suggestions.js";

/** A later time is more probably a slip of the date. */
const LATEST_S = 2 * 86_400;

export function SamplePanel(): JSX.Element {
  if (method.value !== "dilution") {
    return (
      <div class="row">
        <p>Samples are suggested by the dilution method, which needs an EPANET network.</p>
        {epanet.value && <Button label="Use the dilution method" primary onClick={() => edit(setMethod("dilution"))} />}
      </div>
    );
  }
  return (
    <div class="sampling">
      <div class="row">
        <StepBox label="Sample at" step={sampleStep.value} onChange={(step) => (wantedSampleStep.value = step)} />
        <Field label="Crews">
          <NumberBox label="Crews" value={crews.value} min={1} max={6} onChange={(number) => (crews.value = number)} />
        </Field>
      </div>
      <Suggestions />
      <Log />
      <Elsewhere />
      <Unsampleable />
    </div>
  );
}

function StepBox({
  label,
  step,
  onChange,
}: {
  label: string;
  step: number;
  onChange(step: number): void;
}): JSX.Element {
  const commit = async (text: string): Promise<string | null> => {
    try {
      const [typed, last] = [
        stepAt(current.peek(), await readMoment(text)),
        steps.peek() + LATEST_S / (stepS.peek() ?? 60),
      ];
      if (typed < 0 || typed > last)
        return `Choose a time from the first reading, ${stepLabel(0)}, to two days after the last.`;
      onChange(typed);
      return null;
    } catch (error) {
      return messageOf(error);
    }
  };
  return <MomentBox label={label} value={stepLabel(step)} onCommit={commit} />;
}

function Elsewhere(): JSX.Element {
  const [node, setNode] = useState("");
  const [step, setStep] = useState<number | null>(null);
  const visit = { node, step: step ?? sampleStep.value };
  const isLogged = log.value.some((other) => isSameVisit(other, visit));
  return (
    <details>
      <summary>Add another sample, or a complaint</summary>
      <div class="row">
        <Field label="From">
          <NodeBox label="Node" value={node} onPick={setNode} />
        </Field>
        <StepBox label="Taken at" step={visit.step} onChange={setStep} />
      </div>
      {isLogged || readingAt(current.value, visit) ? (
        <p class="muted" role="status">
          {isLogged ? "That is in the log." : "A sensor there has a reading at that time. Change it in the readings."}
        </p>
      ) : (
        node && (
          <div class="row">
            <SendButton visits={[visit]} />
            <ResultButtons visit={visit} />
            <Button
              label="Complaint"
              hint="It counts as a positive sample at this node and time"
              onClick={() => enterResult(visit, { isPositive: true }, { complaint: true })}
            />
          </div>
        )
      )}
    </details>
  );
}

function Unsampleable(): JSX.Element {
  const ids = unsampleable.value ?? [];
  return (
    <details>
      <summary>Nodes that cannot be sampled{ids.length > 0 && `: ${ids.length}`}</summary>
      <div class="row">
        <NodeBox
          label="Node that cannot be sampled"
          placeholder="Add a node"
          onPick={(id) => ids.includes(id) || toggleSampleable(id)}
        />
        {ids.map((id) => (
          <Button key={id} label={`Allow ${id}`} onClick={() => toggleSampleable(id)} />
        ))}
      </div>
    </details>
  );
}
