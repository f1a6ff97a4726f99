// Each sensor's concentration, on a log scale, over the readings that the detection limit made of it.

import type { JSX } from "preact";
import type { Sensor } from "../../engine/types.js";
import { current, sensors } from "../../state/document/document.js";
import { range, shorten, stepTicks, tickAnchor, tickLabel } from "../common/format.js";
import { useSize } from "../common/useSize.js";
import { barsPath, runsPath } from "../readings/track.js";

const [LEFT, TOP, HEIGHT, STRIP] = [46, 20, 70, 8];
const MOST_PLOTS = 12;

export function Concentrations(): JSX.Element {
  const [box, { width }] = useSize();
  const limit = current.value.detection_limit;
  const measured = sensors.value
    .filter((sensor) => sensor.concentrations?.some(Boolean))
    .toSorted((first, second) => +second.readings.includes("1") - +first.readings.includes("1"))
    .slice(0, MOST_PLOTS);
  return (
    <div ref={box}>
      {limit !== undefined &&
        width > 0 &&
        measured.map((sensor) => <Plot key={sensor.node} sensor={sensor} limit={limit} width={width} />)}
    </div>
  );
}

function Plot({
  sensor: { node, readings, concentrations = [] },
  limit,
  width,
}: {
  sensor: Sensor;
  limit: number;
  width: number;
}): JSX.Element {
  const peak = concentrations.reduce<number>((top, value) => Math.max(top, value ?? 0), limit);
  const [low, high] = [Math.floor(Math.log10(limit || peak / 1000)) - 1, Math.floor(Math.log10(peak)) + 1];
  const share = (value: number): number => Math.max(0, (Math.log10(value) - low) / (high - low));
  const track = { first: 0, count: readings.length, cell: (width - LEFT) / readings.length };
  const limitY = HEIGHT * (1 - share(limit));
  return (
    <svg
      class="concentration"
      width={width}
      height={TOP + HEIGHT + STRIP + 22}
      role="img"
      aria-label={`Concentration at sensor ${node}, which peaks at ${peak}`}
    >
      <text class="axis-title" y={12}>
        Concentration at {shorten(node, 14)}, and its readings
      </text>
      <g transform={`translate(${LEFT} ${TOP})`}>
        {range(high - low + 1, low)
          .filter((power) => high - low < 5 || (high - power) % 2 === 0)
          .map((power) => (
            <g key={power} transform={`translate(0 ${HEIGHT * (1 - share(10 ** power))})`}>
              <path class="grid" d={`M0 0H${width - LEFT}`} />
              <text class="tick" x={-4} y={4} text-anchor="end">
                {Math.abs(power) > 3 ? `1e${power}` : Number(`1e${power}`)}
              </text>
            </g>
          ))}
        <path class="inferred" d={barsPath((step) => share(concentrations[step] ?? 0), track, HEIGHT)} />
        <path class="limit" d={`M0 ${limitY}H${width - LEFT}`} />
        <text class="label plain" x={16} y={limitY - 4} font-size={11}>
          limit
        </text>
        <g transform={`translate(0 ${HEIGHT + 3})`}>
          <rect class="clean" width={width - LEFT} height={STRIP} />
          <path class="positive" d={runsPath(readings, "1", track, STRIP)} />
        </g>
        {stepTicks(0, readings.length - 20 / track.cell, 60 / track.cell).map((step, at, ticks) => (
          <text
            key={step}
            class="tick"
            x={step * track.cell}
            y={HEIGHT + STRIP + 16}
            text-anchor={tickAnchor(tickLabel(ticks, at), LEFT + step * track.cell, width)}
          >
            {tickLabel(ticks, at)}
          </text>
        ))}
      </g>
    </svg>
  );
}
