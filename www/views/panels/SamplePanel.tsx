// Where to sample next, and a place to enter what was found.

import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { messageOf } from "../../engine/problem.js";
import type { Suggestion } from "../../engine/types.js";
import { assumesSpill, isCurrent, lastOutlook, outlook, posterior } from "../../state/answer/answer.js";
import { current, edit, epanet, method, nodes, stepS, truth } from "../../state/document/document.js";
import { paint, setMethod } from "../../state/document/edits.js";
import { readMoment } from "../../state/storage/importing.js";
import { sampleTruth } from "../../state/document/simulating.js";
import { crews, playhead, sampleStep, wantedSampleStep } from "../../state/view/view.js";
import { MomentBox } from "../common/MomentBox.js";
import { NodeBox } from "../common/NodeBox.js";
import { Button, Check, Field, NumberBox } from "../common/controls.js";
import { count, percent, stepLabel } from "../common/format.js";

async function setTime(text: string): Promise<string | null> {
  try {
    const seconds = await readMoment(text);
    wantedSampleStep.value = Math.round((seconds - (epanet.peek()?.first_step_s ?? 0)) / (stepS.peek() ?? 60));
    return null;
  } catch (error) {
    return messageOf(error);
  }
}

/** The time stays as it is, so that the other crews' results go to the same step. */
function holdTime(): number {
  return (wantedSampleStep.value = sampleStep.peek());
}

export function SamplePanel(): JSX.Element {
  const [showsPlume, setShowsPlume] = useState(false);
  const [elsewhere, setElsewhere] = useState("");
  const shown = typeof outlook.value === "object" ? outlook.value : null;
  useEffect(() => {
    if (!showsPlume || !shown) return undefined;
    const { step, contaminated } = shown;
    const pours = new Float32Array(contaminated.length);
    playhead.value = {
      timeline: {
        nodes: [...contaminated.keys()],
        first_step: step,
        steps_per_column: 1,
        columns: 1,
        contaminated,
        pours,
      },
      column: 0,
    };
    return () => void (playhead.value = null);
  }, [showsPlume, shown]);
  if (method.value !== "dilution") {
    return (
      <div class="row">
        <p>Samples are suggested by the dilution method, which needs an EPANET network.</p>
        {epanet.value && <Button label="Use the dilution method" primary onClick={() => edit(setMethod("dilution"))} />}
      </div>
    );
  }
  const others =
    shown?.ranking.filter(({ node }) => shown.samples.every((sample) => sample.node !== node)).slice(0, 3) ?? [];
  const isReady = isCurrent(lastOutlook.value) && shown?.step === sampleStep.value;
  return (
    <>
      <div class="row">
        <MomentBox label="Sample at" value={stepLabel(sampleStep.value)} onCommit={setTime} />
        <Field label="Crews">
          <NumberBox label="Crews" value={crews.value} min={1} max={6} onChange={(number) => (crews.value = number)} />
        </Field>
      </div>
      <Check label="Show where the water is probably contaminated then" checked={showsPlume} onChange={setShowsPlume} />
      <p aria-live="polite">
        <b>
          {assumesSpill.value ? "If the alarm is real, the" : "The"} 95% set has{" "}
          {count(posterior.value?.credible_set.length ?? 0, "node")}.
        </b>{" "}
        <span class="muted">
          {!outlook.value
            ? "Working out where to sample…"
            : shown?.samples.length === 0
              ? "No sample at this time would narrow it. Try another time."
              : "These samples should narrow it most. One bit halves it."}
        </span>
      </p>
      {typeof outlook.value === "string" && (
        <p class="caution" role="alert">
          {outlook.value}
        </p>
      )}
      {/* A result replaces the suggestions, and focus then waits on the list. */}
      <ol class="samples" aria-label="Suggested samples" tabIndex={-1}>
        {shown?.samples.map((sample, crew) => (
          <Sample key={sample.node} title={`Crew ${crew + 1}: node`} sample={sample} isReady={isReady} />
        ))}
        {others.map((sample) => (
          <Sample key={sample.node} title="or node" sample={sample} isReady={isReady} />
        ))}
      </ol>
      <div class="row">
        <Field label="A result from">
          <NodeBox label="Node" value={elsewhere} onPick={setElsewhere} />
        </Field>
        {elsewhere && <Result id={elsewhere} isReady={sampleStep.value >= 0} />}
      </div>
    </>
  );
}

function Sample({
  title,
  sample: { node, positive, bits },
  isReady,
}: {
  title: string;
  sample: Suggestion;
  isReady: boolean;
}): JSX.Element {
  const { id } = nodes.value[node];
  return (
    <li class="row spread">
      <p>
        <span class="muted">{title}</span> <b>{id}</b>
        <span class="muted small">
          {bits.toFixed(2)} bits, {percent(positive)} positive
        </span>
      </p>
      <Result id={id} isReady={isReady} />
    </li>
  );
}

function Result({ id, isReady }: { id: string; isReady: boolean }): JSX.Element {
  const enter = (bit: "0" | "1") => (): void => edit(paint(id, holdTime(), holdTime(), bit));
  const isSimulated = Boolean(truth.value?.length) && current.value.detection_limit !== undefined;
  return (
    <div class="choice" role="group" aria-label={`Result at ${id}`}>
      {isSimulated && (
        <Button
          label="Simulate"
          hint="Take this sample from the simulated spill"
          disabled={!isReady}
          onClick={() => sampleTruth(id, holdTime())}
        />
      )}
      <Button label="Clean" disabled={!isReady} onClick={enter("0")} />
      <Button label="Positive" disabled={!isReady} onClick={enter("1")} />
    </div>
  );
}
