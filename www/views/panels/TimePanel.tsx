// A node × time heat map of inferred contamination and pours.

import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Timeline } from "../../engine/types.js";
import { timeline as inferred } from "../../state/answer.js";
import { epanet, nodes } from "../../state/document.js";
import { theme } from "../../state/theme.js";
import { selectedNode } from "../../state/view.js";
import { ExportButtons } from "../common/ExportButtons.js";
import { LEGEND_WIDTH, Legend } from "../common/Legend.js";
import { colourAt, scalePosition } from "../common/colour.js";
import { exportFigure } from "../common/exporting.js";
import { clamp, range, shorten, stepLabel, stepTicks } from "../common/format.js";
import { type Size, useSize } from "../common/useSize.js";
import { boxPath } from "../readings/track.js";
import { PlumePlayer, usePlayhead } from "./PlumePlayer.js";

const LEVELS = 16;
const [LEFT, BELOW, THINNEST_ROW] = [58, 70, 11];

export function TimePanel(): JSX.Element {
  const [box, size] = useSize();
  const timeline = inferred.value?.nodes.length && inferred.value.columns ? inferred.value : null;
  const [column, seek] = usePlayhead(timeline);
  const figure = (): SVGSVGElement => box.current?.firstChild as SVGSVGElement;
  return (
    <>
      <div class="row spread">
        <p class="muted">
          {timeline
            ? "Where the water was contaminated, and when."
            : "The timeline follows once there are readings and an answer."}
        </p>
        {timeline && (
          <ExportButtons what="timeline" onExport={(format) => void exportFigure(figure(), "timeline", format)} />
        )}
      </div>
      <div ref={box} class="figure">
        {timeline && size.width > 0 && <HeatMap timeline={timeline} size={size} column={column} seek={seek} />}
      </div>
      {timeline && <PlumePlayer timeline={timeline} column={column} seek={seek} />}
    </>
  );
}

/** The rows that fit: all if they can, or else the most contaminated, in the order in which the water reaches them. */
function chooseRows({ nodes: rowNodes, columns, contaminated, pours }: Timeline, most: number): number[] {
  if (rowNodes.length <= Math.min(most, 12)) return range(rowNodes.length);
  const rows = rowNodes.map((node, row) => {
    const values = contaminated.subarray(row * columns, (row + 1) * columns);
    const peak = values.reduce((top, value) => Math.max(top, value || 0), 0);
    const poured = pours.subarray(row * columns, (row + 1) * columns).reduce((top, value) => Math.max(top, value), 0);
    return {
      row,
      weight: peak + poured + 2 * +(node === selectedNode.value),
      onset: values.findIndex((value) => value >= peak / 2),
    };
  });
  const kept = rows.toSorted((first, second) => second.weight - first.weight).slice(0, most);
  return kept.toSorted((first, second) => first.onset - second.onset).map(({ row }) => row);
}

function HeatMap({
  timeline,
  size,
  column,
  seek,
}: {
  timeline: Timeline;
  size: Size;
  column: number | null;
  seek(column: number): void;
}): JSX.Element {
  const { columns, first_step: firstStep, steps_per_column: stride } = timeline;
  const rows = useMemo(
    () => chooseRows(timeline, Math.floor((size.height - BELOW) / THINNEST_ROW)),
    [timeline, size, selectedNode.value],
  );
  const [cell, rowHeight] = [(size.width - LEFT - 8) / columns, Math.min(48, (size.height - BELOW) / rows.length)];
  const bottom = rows.length * rowHeight;
  const shapes = useMemo(() => {
    const [bands, dots] = [range(LEVELS + 1).map(() => ""), [] as JSX.Element[]];
    rows.forEach((row, place) => {
      const levelAt = (at: number): number =>
        Math.round(LEVELS * scalePosition(timeline.contaminated[row * columns + at]));
      for (let start = 0, end = 1; start < columns; start = end++) {
        while (end < columns && levelAt(end) === levelAt(start)) end++;
        if (!Number.isNaN(levelAt(start)))
          bands[levelAt(start)] += boxPath(
            LEFT + start * cell,
            place * rowHeight,
            (end - start) * cell + 0.3,
            rowHeight - 1,
          );
      }
      for (const at of range(columns).filter((other) => timeline.pours[row * columns + other] > 0.1)) {
        const radius = Math.min(7, rowHeight / 3) * Math.sqrt(timeline.pours[row * columns + at]);
        dots.push(
          <circle
            key={`${row} ${at}`}
            class="pour-dot"
            cx={LEFT + (at + 0.5) * cell}
            cy={(place + 0.5) * rowHeight}
            r={radius}
          />,
        );
      }
    });
    return [
      ...bands.map((path, level) => path && <path key={level} d={path} fill={colourAt(level / LEVELS)} />),
      ...dots,
    ];
  }, [timeline, rows, size, theme.value]);
  const scrub = (event: PointerEvent): void => {
    const x = event.clientX - (event.currentTarget as Element).getBoundingClientRect().left;
    if (event.buttons === 1) seek(clamp(Math.floor((x - LEFT) / cell), 0, columns - 1));
  };
  const part = rows.length < timeline.nodes.length ? `${rows.length} of ${timeline.nodes.length} nodes; ` : "";
  return (
    <svg
      width={size.width}
      height={bottom + BELOW}
      role="img"
      aria-label="Heat map of contamination by node and time"
      onPointerDown={scrub}
      onPointerMove={scrub}
    >
      {shapes}
      {rows.map((row, place) => (
        <text
          key={row}
          class={timeline.nodes[row] === selectedNode.value ? "axis-title" : "tick"}
          x={LEFT - 6}
          y={(place + 0.5) * rowHeight + 3.5}
          text-anchor="end"
        >
          {shorten(nodes.value[timeline.nodes[row]].id, 7)}
        </text>
      ))}
      {stepTicks(
        firstStep,
        firstStep + columns * stride,
        ((epanet.value || columns > 40 ? 56 : 24) * stride) / cell,
      ).map((step) => (
        <text
          key={step}
          class="tick"
          x={Math.min(size.width - 14, LEFT + ((step - firstStep) / stride + 0.5) * cell)}
          y={bottom + 14}
          text-anchor="middle"
        >
          {stepLabel(step)}
        </text>
      ))}
      {column !== null && (
        <rect
          class="playhead screen-only"
          x={LEFT + column * cell}
          y={0.5}
          width={Math.max(1, cell)}
          height={bottom - 1}
        />
      )}
      <Legend title="Chance of contamination" x={2} y={bottom + 26} />
      <circle class="pour-dot" cx={LEGEND_WIDTH + 24} cy={bottom + 40} r={4.5} />
      <text class="tick" x={LEGEND_WIDTH + 34} y={bottom + 44}>
        a likely pour
      </text>
      <text class="tick" x={LEGEND_WIDTH + 19} y={bottom + 62}>
        {part}blank is unseen
      </text>
    </svg>
  );
}
