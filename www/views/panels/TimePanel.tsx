// A node × time heat map of inferred contamination and pours.

import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Timeline } from "../../engine/types.js";
import { assumesSpill, timeline as inferred } from "../../state/answer/answer.js";
import { epanet, method, nodes } from "../../state/document/document.js";
import { theme } from "../../state/view/theme.js";
import { isWorkspace, selectedNode } from "../../state/view/view.js";
import { ExportButtons } from "../common/ExportButtons.js";
import { LEGEND_WIDTH, Legend } from "../common/Legend.js";
import { colourAt, scalePosition } from "../common/colour.js";
import { exportFigure } from "../common/exporting.js";
import { clamp, count, range, shorten, stepTicks, tickAnchor, tickLabel } from "../common/format.js";
import { type Size, useSize } from "../common/useSize.js";
import { boxPath } from "../readings/track.js";
import { PlumePlayer, usePlayhead } from "./PlumePlayer.js";

const LEVELS = 16;
const [LEFT, BELOW, THINNEST_ROW] = [58, 70, 11];
const [FEW_ROWS, MOST_ROWS, WORTH_A_ROW] = [12, 300, 0.05];

export function TimePanel(): JSX.Element {
  const [box, size] = useSize();
  const timeline = inferred.value?.nodes.length && inferred.value.columns ? inferred.value : null;
  const [column, seek] = usePlayhead(timeline);
  const { rows, spared } = useMemo(
    () => (timeline ? chooseRows(timeline) : { rows: [], spared: 0 }),
    [timeline, selectedNode.value],
  );
  const figure = (): SVGSVGElement => box.current?.firstChild as SVGSVGElement;
  return (
    <>
      <div class="row spread">
        <p class="muted">
          {timeline
            ? "Where and when it was contaminated."
            : "The timeline follows once there are readings and an answer."}
        </p>
        {timeline && (
          <ExportButtons what="timeline" onExport={(format) => void exportFigure(figure(), "timeline", format)} />
        )}
      </div>
      {timeline && <p class="muted small omissions">{omissions(timeline, rows.length, spared)}</p>}
      <div ref={box} class="figure" tabIndex={0} role="group" aria-label="Timeline">
        {timeline && size.width > 0 && (
          <HeatMap timeline={timeline} rows={rows} size={size} column={column} seek={seek} />
        )}
      </div>
      {timeline && !isWorkspace.value && <PlumePlayer timeline={timeline} column={column} seek={seek} />}
    </>
  );
}

/** Every row if there are few, or else the contaminated ones, in the order in which the water reaches them. */
function chooseRows({ nodes: rowNodes, columns, contaminated, pours }: Timeline): { rows: number[]; spared: number } {
  if (rowNodes.length <= FEW_ROWS) return { rows: range(rowNodes.length), spared: 0 };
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
  const worthy = rows.filter(({ weight }) => weight >= WORTH_A_ROW);
  const kept = worthy.toSorted((first, second) => second.weight - first.weight).slice(0, MOST_ROWS);
  const inOrder = kept.toSorted((first, second) => first.onset - second.onset);
  return { rows: inOrder.map(({ row }) => row), spared: worthy.length - kept.length };
}

/** What the figure leaves out, so that a node with no row is never taken for clean. */
function omissions(timeline: Timeline, rows: number, spared: number): string {
  const [unknown, faint] = [nodes.value.length - timeline.nodes.length, timeline.nodes.length - rows - spared];
  const isSampled = method.value === "dilution" && timeline.steps_per_column > 1;
  return [
    assumesSpill.value && method.value === "dilution" && "This assumes that the alarm is real.",
    spared > 0 && `${count(spared, "more node")} may be contaminated too: Play shows all on the map.`,
    faint > 0 && `${count(faint, "node")} under ${100 * WORTH_A_ROW}% at every time shown: not listed.`,
    unknown > 0 && `${count(unknown, "node")} with no sensor downstream: not listed, but may be contaminated too.`,
    isSampled && `Every ${timeline.steps_per_column} steps are shown as one moment, so a brief pulse can be missed.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function HeatMap({
  timeline,
  rows,
  size,
  column,
  seek,
}: {
  timeline: Timeline;
  rows: number[];
  size: Size;
  column: number | null;
  seek(column: number): void;
}): JSX.Element {
  const { columns, first_step: firstStep, steps_per_column: stride } = timeline;
  const [cell, rowHeight] = [
    (size.width - LEFT - 8) / columns,
    clamp((size.height - BELOW) / rows.length, THINNEST_ROW, 48),
  ];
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
  const xOf = (step: number): number => LEFT + ((step - firstStep) / stride + 0.5) * cell;
  const part =
    rows.length < nodes.value.length && size.width > 400 ? `${rows.length} of ${nodes.value.length} nodes; ` : "";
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
      ).map((step, at, ticks) => (
        <text
          key={step}
          class="tick"
          x={xOf(step)}
          y={bottom + 14}
          text-anchor={tickAnchor(tickLabel(ticks, at), xOf(step), size.width)}
        >
          {tickLabel(ticks, at)}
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
