// What each further sensor buys. A press or a drag on it chooses their number.

import type { JSX } from "preact";
import type { Placement, Worth } from "../../engine/types.js";
import { clamp, count } from "../common/format.js";
import { useSize } from "../common/useSize.js";
import { suspectsText, timeText } from "./worth.js";

const MARGIN = { left: 8, top: 20, right: 12, bottom: 20 };

interface Props {
  /** For 1, 2, … sensors. */
  curve: Placement[];
  chosen: number;
  onChoose(count: number): void;
}

export function BenefitCurve({ curve, chosen, onChoose }: Props): JSX.Element {
  const [box, { width, height }] = useSize();
  const isDetect = curve[0].goal === "detect";
  const worths = [curve[0].before, ...curve.map(({ after }) => after[after.length - 1])];
  // Bits put the suspects on a log scale, with 1 at the axis.
  const costOf = (worth: Worth): number => (isDetect ? worth.mean_time : worth.bits);
  const textOf = isDetect ? timeText : suspectsText;
  const title = isDetect ? "Mean time to notice" : "Suspects left (log scale)";
  const [gap, floor] = [(width - MARGIN.left - MARGIN.right) / curve.length, height - MARGIN.bottom];
  const points = worths.map((worth, at) => [
    MARGIN.left + at * gap,
    floor - ((floor - MARGIN.top) * costOf(worth)) / (costOf(worths[0]) || 1),
  ]);
  const choose = (event: PointerEvent & { currentTarget: Element }): void => {
    const x = event.clientX - event.currentTarget.getBoundingClientRect().left;
    if (event.buttons === 1) onChoose(clamp(Math.round((x - MARGIN.left) / gap), 1, curve.length));
  };
  const labelled = [0, chosen, curve.length].filter(
    (at, order) => at <= curve.length && (order === 1 || Math.abs(at - chosen) * gap > 40),
  );
  const summary = labelled.map((at) => `${textOf(worths[at])} with ${count(at, "new sensor")}`).join(", ");
  return (
    <div ref={box} class="benefit">
      {width > 0 && (
        <svg
          {...{ width, height }}
          role="img"
          aria-label={`${title}: ${summary}`}
          onPointerDown={choose}
          onPointerMove={choose}
        >
          <text class="tick" x={width - MARGIN.right} y={13} text-anchor="end">
            {title}, by new sensors
          </text>
          <path class="axis" d={`M${MARGIN.left},${floor}H${width - MARGIN.right}`} />
          {points[chosen] && <path class="axis" d={`M${points[chosen]}V${floor}`} />}
          <path class="line" d={`M${points.join("L")}`} />
          {points.map(([x, y], at) => (
            <g key={at}>
              <circle cx={x} cy={y} r={at === chosen ? 5 : 2} />
              {(at === chosen || curve.length <= 10 || at % 5 === 0) && (
                <text class="tick" x={x} y={height - 5} text-anchor="middle">
                  {at}
                </text>
              )}
              {labelled.includes(at) && (
                <text class="value" x={x} y={y - 8} text-anchor={x > width - 50 ? "end" : "start"}>
                  {textOf(worths[at])}
                </text>
              )}
            </g>
          ))}
        </svg>
      )}
    </div>
  );
}
