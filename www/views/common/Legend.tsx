import type { JSX } from "preact";
import { colourAt, inkOn, scalePosition } from "./colour.js";
import { percent, range } from "./format.js";

export const LEGEND_WIDTH = 168;
const BANDS = 28;

/** The colour scale, drawn inside a figure so that an export keeps it. It is 40 high, and ends at `highest` or 100%. */
export function Legend({
  title,
  x,
  y,
  highest,
}: {
  title: string;
  x: number;
  y: number;
  highest?: number;
}): JSX.Element {
  const band = LEGEND_WIDTH / BANDS;
  return (
    <g transform={`translate(${x} ${y})`} class="legend">
      <text y={10} class="axis-title">
        {title}
      </text>
      {range(BANDS).map((at) => (
        <rect key={at} x={at * band} y={15} width={band + 0.4} height={14} fill={colourAt(at / (BANDS - 1))} />
      ))}
      <rect y={15} width={LEGEND_WIDTH} height={14} class="frame" />
      <g font-size={11}>
        <text x={4} y={26} fill={inkOn(0)}>
          unlikely
        </text>
        <text x={LEGEND_WIDTH - 4} y={26} fill={inkOn(1)} text-anchor="end">
          {highest ? "likeliest" : "likely"}
        </text>
      </g>
      {(highest ? [0, 100] : [0, 10, 25, 50, 100]).map((tick) => (
        <text
          key={tick}
          x={LEGEND_WIDTH * scalePosition(tick / 100)}
          y={40}
          class="tick"
          text-anchor={tick === 0 ? "start" : tick === 100 ? "end" : "middle"}
        >
          {tick < 100 ? tick : highest ? `${percent(highest)}, the highest here` : "100%"}
        </text>
      ))}
    </g>
  );
}
