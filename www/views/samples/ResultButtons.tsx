// What can be done about a sample: send for it, or say what it found.

import type { JSX } from "preact";
import { enterResult, simulateResult } from "../../state/answer/sampling.js";
import { current, edit, truth } from "../../state/document/document.js";
import { type Visit, logSample, readingAt } from "../../state/document/samples.js";
import { sampleStep, wantedSampleStep } from "../../state/view/view.js";
import { Button } from "../common/controls.js";

/** The time stays as it is, so that the other crews' samples go to the same step. */
function holdTime(): void {
  wantedSampleStep.value = sampleStep.peek();
}

export function SendButton({ visits, disabled }: { visits: Visit[]; disabled?: boolean }): JSX.Element {
  const send = (): void => edit((source) => visits.reduce((sent, visit) => logSample(visit)(sent), source));
  return (
    <Button
      label={["Send", "Send both"][visits.length - 1] ?? `Send all ${visits.length}`}
      hint="Log it as pending. The next places then allow for it."
      disabled={disabled}
      onClick={send}
    />
  );
}

export function ResultButtons({ visit, disabled }: { visit: Visit; disabled?: boolean }): JSX.Element {
  const result = readingAt(current.value, visit);
  const canSimulate = Boolean(truth.value?.length) && current.value.detection_limit !== undefined && !result;
  const button = (label: string, isPositive: boolean): JSX.Element => (
    <Button
      label={label}
      pressed={result ? result.isPositive === isPositive : undefined}
      disabled={disabled}
      onClick={() => result?.isPositive === isPositive || [holdTime(), enterResult(visit, { isPositive })]}
    />
  );
  return (
    <div class="choice" role="group" aria-label={`Result at ${visit.node}`}>
      {canSimulate && (
        <Button
          label="Simulate"
          hint="Take this sample from the simulated spill"
          disabled={disabled}
          onClick={() => [holdTime(), simulateResult(visit)]}
        />
      )}
      {button("Clean", false)}
      {button("Positive", true)}
    </div>
  );
}
