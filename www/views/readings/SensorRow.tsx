// One sensor's record, which is painted by pointer or keyboard.

import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import type { Sensor } from "../../engine/types.js";
import { review } from "../../state/answer/answer.js";
import { edit, endGesture } from "../../state/document/document.js";
import { type Bit, paint } from "../../state/document/edits.js";
import { highlighted } from "../../state/view/view.js";
import { clamp, range, stepName } from "../common/format.js";
import { type Track, barsPath, boxPath, runsPath } from "./track.js";

/** "flip" paints the opposite of the first step touched. */
export type Brush = Bit | "flip";

/** A step this wide shows its digit. */
export const LEGIBLE = 13;

const MEANING: Record<string, string> = { 0: "clean", 1: "contaminated", "?": "missing" };

interface Props {
  sensor: Sensor;
  position: number;
  track: Track;
  steps: number;
  height: number;
  brush: Brush;
  /** Asks for a step to be brought into view. */
  onReach(step: number): void;
}

export function SensorRow({ sensor, position, track, steps, height, brush, onReach }: Props): JSX.Element {
  const { first, count, cell } = track;
  const [cursor, setCursor] = useState(0);
  const stroke = useRef<{ bit: Bit; step: number } | null>(null);
  const readings = sensor.readings.padEnd(steps, "?");
  const at = clamp(cursor, 0, steps - 1);
  const bitFor = (step: number): Bit => (brush !== "flip" ? brush : readings[step] === "1" ? "0" : "1");

  function onPointer(event: PointerEvent): void {
    const row = event.currentTarget as Element;
    const step = clamp(
      first + Math.floor((event.clientX - row.getBoundingClientRect().left) / cell),
      first,
      first + count - 1,
    );
    if (event.type === "pointerdown" && event.button === 0) {
      row.setPointerCapture(event.pointerId);
      stroke.current = { bit: bitFor(step), step };
    }
    if (!stroke.current) return;
    edit(paint(sensor.node, stroke.current.step, step, stroke.current.bit), `paint ${sensor.node}`);
    setCursor((stroke.current.step = step));
  }

  function endStroke(): void {
    stroke.current = null;
    endGesture();
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const typed = (["0", "1", "?"] as const).find((bit) => bit === event.key);
    const moves: Record<string, number | undefined> = {
      ArrowLeft: -1,
      ArrowRight: 1,
      PageUp: -count,
      PageDown: count,
      Home: -steps,
      End: steps,
    };
    const move = typed ? 1 : event.key === " " ? 0 : moves[event.key];
    if (move === undefined) return;
    event.preventDefault();
    if (typed || event.key === " ") edit(paint(sensor.node, at, at, typed ?? bitFor(at)));
    setCursor(clamp(at + move, 0, steps - 1));
    onReach(clamp(at + move, 0, steps - 1));
  }

  const [width, predictedHeight] = [count * cell, Math.round(height / 3.5)];
  const isLegible = cell >= LEGIBLE;
  const disbelieved = highlighted.value?.disbelieved.filter((run) => run.sensor === position) ?? [];
  const crosses = disbelieved.map(({ steps: { start, end } }) => {
    if (!isLegible) return boxPath((start - first) * cell, height / 2 - 3, Math.max(2, (end - start) * cell), 6);
    const inView = range(Math.min(end, first + count) - Math.max(start, first), Math.max(start, first) - first);
    return inView
      .map((offset) => `M${offset * cell + 3} 3l${cell - 6} ${height - 6}m0 ${6 - height}l${6 - cell} ${height - 6}`)
      .join("");
  });
  const predicted = review.value?.predicted[position];
  return (
    <svg
      class="record"
      width={width}
      height={height + predictedHeight + 2}
      tabindex={0}
      role="slider"
      aria-label={`Readings of sensor ${sensor.node}. Arrow keys move, and 0, 1 or ? set a step.`}
      aria-valuemin={0}
      aria-valuemax={steps - 1}
      aria-valuenow={at}
      aria-valuetext={`${stepName(at)}: ${MEANING[readings[at]]}`}
      onPointerDown={onPointer}
      onPointerMove={onPointer}
      onPointerUp={endStroke}
      onPointerCancel={endStroke}
      onKeyDown={onKeyDown}
    >
      <rect class="clean" width={width} height={height} />
      <path class="missing" d={runsPath(readings, "?", track, height)} />
      <path class="positive" d={runsPath(readings, "1", track, height)} />
      {cell >= 5 && (
        <path
          class="dividers"
          d={range(count - 1, 1)
            .map((offset) => `M${offset * cell} 0v${height}`)
            .join("")}
        />
      )}
      {isLegible &&
        range(count).map((offset) => (
          <text
            key={offset}
            class={`digit ${MEANING[readings[first + offset]]}`}
            x={(offset + 0.5) * cell}
            y={height / 2 + 5}
          >
            {readings[first + offset]}
          </text>
        ))}
      <path class={isLegible ? "disbelieved" : "disbelieved solid"} d={crosses.join("")} />
      <path
        class="inferred"
        transform={`translate(0 ${height + 2})`}
        d={barsPath((step) => predicted?.[step], track, predictedHeight)}
      />
      <rect class="cursor" x={(at - first) * cell + 1} y={1} width={Math.max(2, cell - 2)} height={height - 2} />
    </svg>
  );
}
