// Toggle pours by hand, watch them travel, and see what the story costs.

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { nodes, sensors, steps } from "../../state/document/document.js";
import { fitsPourGrid, plume, pours, togglePour } from "../../state/answer/trial.js";
import { Button } from "../common/controls.js";
import { clamp, range, shorten } from "../common/format.js";
import { keyDirection } from "../map/input/actions.js";
import { Cost, useHighlight } from "./ExplainPanel.js";
import { PlumePlayer, usePlayhead } from "./PlumePlayer.js";

export function PourPanel(): JSX.Element {
  const timeline = plume.value?.timeline;
  const [column, seek] = usePlayhead(timeline);
  const [cursor, setCursor] = useState({ row: 0, step: 0 });
  useHighlight(plume.value?.explanation);
  if (!fitsPourGrid() || steps.value === 0)
    return (
      <p class="muted">
        Pouring by hand needs a sensor, at most 12 nodes and at most 40 steps. Simulate has no such limits.
      </p>
    );
  const everyStep = range(steps.value);
  const hasReadings = sensors.value.some(({ readings }) => /[01]/.test(readings));
  // The grid is one stop for the Tab key: the square that last had focus, or the nearest that is left.
  const [lastRow, lastStep] = [nodes.value.length - 1, steps.value - 1];
  const stop = { row: Math.min(cursor.row, lastRow), step: Math.min(cursor.step, lastStep) };
  const onKeyDown = (event: KeyboardEvent): void => {
    const leap = { Home: -Infinity, End: Infinity }[event.key];
    const [across, down] = leap ? [leap, event.ctrlKey ? leap : 0] : (keyDirection(event) ?? [0, 0]);
    if ((!across && !down) || event.altKey || event.metaKey) return;
    event.preventDefault();
    const { rows } = (event.currentTarget as HTMLTableElement).tBodies[0];
    const squares = rows[clamp(stop.row + down, 0, lastRow)].querySelectorAll("button");
    squares[clamp(stop.step + across, 0, lastStep)].focus();
  };
  return (
    <>
      <p class="muted">Click a square to pour at that node and step. Shaded squares are where it spreads.</p>
      <table class="pour-grid" role="grid" aria-label="Pours. Arrow keys move, and Space pours." onKeyDown={onKeyDown}>
        <thead>
          <tr>
            <th scope="col">step</th>
            {everyStep.map((step) => (
              <th key={step} scope="col" class={step === column ? "now" : undefined}>
                {step}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {nodes.value.map(({ id }, row) => (
            <tr key={id}>
              <th scope="row">node {shorten(id, 6)}</th>
              {everyStep.map((step) => {
                const isPoured = pours.value.some((pour) => pour.node === id && pour.start === step);
                const isDirty = timeline?.contaminated[row * timeline.columns + step] === 1;
                return (
                  <td key={step}>
                    <button
                      type="button"
                      class={isDirty ? "dirty" : undefined}
                      aria-label={`Pour at node ${id}, step ${step}`}
                      aria-pressed={isPoured}
                      tabIndex={row === stop.row && step === stop.step ? 0 : -1}
                      onFocus={() => setCursor({ row, step })}
                      onClick={() => togglePour(id, step)}
                    />
                  </td>
                );
              })}
            </tr>
          ))}
          {sensors.value.flatMap(({ node, readings }, at) => {
            const prefix = sensors.value.length > 1 ? `${shorten(node, 6)} ` : "";
            const predicted = plume.value?.readings[at] ?? "";
            const isWrong = (step: number): boolean =>
              "01".includes(readings[step]) && readings[step] !== predicted[step];
            return [
              <tr key={`would ${node}`} class="bits">
                <th scope="row">{prefix}would read</th>
                {everyStep.map((step) => (
                  <td key={step}>{predicted[step]}</td>
                ))}
              </tr>,
              <tr key={`did ${node}`} class="bits" hidden={!hasReadings}>
                <th scope="row">{prefix}did read</th>
                {everyStep.map((step) => (
                  <td key={step}>{isWrong(step) ? <s>{readings[step]}</s> : readings[step]}</td>
                ))}
              </tr>,
            ];
          })}
        </tbody>
      </table>
      <div class="row spread">
        <p aria-live="polite">
          {hasReadings && plume.value && (
            <>
              Cost: <Cost explanation={plume.value.explanation} />
            </>
          )}
        </p>
        <Button label="Clear" disabled={pours.value.length === 0} onClick={() => (pours.value = [])} />
      </div>
      {timeline && <PlumePlayer timeline={timeline} column={column} seek={seek} />}
    </>
  );
}
