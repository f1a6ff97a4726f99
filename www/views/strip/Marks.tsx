// The marks of each kind of lane in the strip. Each is drawn from its own top left corner.

import type { JSX } from "preact";
import type { Sensor } from "../../engine/types.js";
import { current } from "../../state/document/document.js";
import { type Track, barsPath, runsPath } from "../readings/track.js";
import type { Lane } from "./lanes.js";

/** The detection limit stands this far up a lane, and the peak at its top, on a log scale. */
const LIMIT_HEIGHT = 0.35;

export interface Room {
  /** It may begin before step 0. */
  track: Track;
  height: number;
}

/** The middle of a step. */
export function across({ first, cell }: Track, step: number): number {
  return (step - first + 0.5) * cell;
}

export function Record({ lane: { readings, sensor }, track, height }: Room & { lane: Lane }): JSX.Element {
  const first = Math.max(0, track.first);
  const read = { ...track, first, count: Math.max(0, readings.length - first) };
  const [limit, measured] = [current.value.detection_limit, sensor?.concentrations ?? []];
  const peak = measured.reduce<number>((top, value) => Math.max(top, value ?? 0), 0);
  const bars = (bit: string): string => {
    const share = (step: number): number => {
      const value = measured[step];
      if (!limit || value === null || value === undefined) return +(bit === "1");
      const rise = Math.log(value / limit) / Math.max(1, Math.log(peak / limit));
      return Math.max(bit === "1" ? LIMIT_HEIGHT : 0, LIMIT_HEIGHT + (1 - LIMIT_HEIGHT) * rise);
    };
    return barsPath((step) => (readings[step] === bit ? share(step) : 0), read, height, 0);
  };
  return (
    <g transform={`translate(${(first - track.first) * track.cell} 0)`}>
      <path class="read" d={runsPath(readings, "01", read, height)} />
      {peak > 0 && <path class="trace" d={bars("0")} />}
      <path class="positive" d={peak > 0 ? bars("1") : runsPath(readings, "1", read, height)} />
    </g>
  );
}

export function Grabs({ grabs, track, height }: Room & { grabs: Sensor[] }): JSX.Element {
  const taken = grabs.flatMap(({ readings }) =>
    Array.from(readings.matchAll(/[01]/g), ({ index: step, 0: bit }) => ({ step, bit })),
  );
  const latest = taken.filter(({ step }) => taken.every((other) => other.step <= step));
  return (
    <g>
      {/* Of those at one moment, a positive lies on top. */}
      {taken
        .toSorted((first, second) => +first.bit - +second.bit)
        .map(({ step, bit }, at) => (
          <circle
            key={at}
            class={bit === "1" ? "grab positive" : "grab"}
            cx={across(track, step)}
            cy={height / 2}
            r={4}
          />
        ))}
      {latest.length > 1 && (
        <text class="tick" x={across(track, latest[0].step) + 9} y={height / 2 + 4}>
          {latest.filter(({ bit }) => bit === "1").length} of {latest.length} positive
        </text>
      )}
    </g>
  );
}

/** From the 5th to the 95th percentile, in steps, with a dot at the median. */
export function Interval({ steps, track, height }: Room & { steps: number[] }): JSX.Element {
  const [early, likely, late] = steps.map((step) => across(track, step));
  return (
    <g class="interval">
      <path d={`M${early} ${height / 2}H${late}`} />
      <circle cx={likely} cy={height / 2} r={4} />
    </g>
  );
}
