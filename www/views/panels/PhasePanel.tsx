// The paper's phase diagrams, live for the current case.

import { contours } from "d3-contour";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { edit, endGesture, fields, nodes } from "../../state/document/document.js";
import { setFields } from "../../state/document/edits.js";
import { model } from "../../state/document/model.js";
import { type Phase, SIDE, phase, phaseNode } from "../../state/answer/phase.js";
import { theme } from "../../state/view/theme.js";
import { phaseAxis, selection } from "../../state/view/view.js";
import { ExportButtons } from "../common/ExportButtons.js";
import { LEGEND_WIDTH, Legend } from "../common/Legend.js";
import { NodeBox } from "../common/NodeBox.js";
import { colourAt, probabilityAt } from "../common/colour.js";
import { Choice, Field } from "../common/controls.js";
import { exportFigure } from "../common/exporting.js";
import { clamp, range, shorten } from "../common/format.js";
import { type Size, useSize } from "../common/useSize.js";
import { keyDirection } from "../map/input/actions.js";
import type { Point } from "../map/geometry.js";
import { pathOf } from "../map/scene.js";
import { LABEL_SIZE, LINE, labelRegions, regionsOf } from "./phaseLabels.js";

const BANDS = 20;
const [LEFT, TOP, RIGHT, BELOW] = [40, 8, 10, 86];
const AXES = [
  { value: "lambda", label: "λ–γ" },
  { value: "eta", label: "η–γ" },
] as const;

export function PhasePanel(): JSX.Element {
  const [box, size] = useSize();
  const id = nodes.value[phaseNode.value ?? -1]?.id;
  const shown = typeof phase.value === "object" && phase.value?.axis === phaseAxis.value ? phase.value : null;
  const waiting =
    id === undefined ? "The diagram follows once there are readings and an answer." : "Solving at many settings…";
  return (
    <>
      <div class="row spread">
        <Choice<"lambda" | "eta">
          label="Axes"
          value={phaseAxis.value}
          options={[...AXES]}
          onChange={(axis) => (phaseAxis.value = axis)}
        />
        <Field label="Node">
          <NodeBox label="Node to plot" value={id} onPick={(node) => (selection.value = { node })} />
        </Field>
        <ExportButtons
          what="phase diagram"
          onExport={(format) => shown && void exportFigure(box.current?.firstChild as SVGSVGElement, "phase", format)}
        />
      </div>
      <div ref={box} class="figure" data-filled={shown?.share ?? 0}>
        {shown && id !== undefined && size.width > 0 ? (
          <Diagram phase={shown} id={id} size={size} />
        ) : (
          <p class="muted">{typeof phase.value === "string" ? phase.value : waiting}</p>
        )}
      </div>
    </>
  );
}

/** Lines of text, from `y` down. */
function Lines({ kind, lines, x, y }: { kind: string; lines: string[]; x: number; y: number }): JSX.Element {
  return (
    <text class={kind} font-size={LABEL_SIZE}>
      {lines.map((line, at) => (
        <tspan key={at} x={x} y={y + LINE * (at + 0.8)}>
          {at < lines.length - 1 ? `${line} ` : line}
        </tspan>
      ))}
    </text>
  );
}

function Diagram({
  phase: { probes, range: top, share },
  id,
  size,
}: {
  phase: Phase;
  id: string;
  size: Size;
}): JSX.Element {
  const axis = phaseAxis.value;
  const [width, room] = [size.width - LEFT - RIGHT, Math.min(size.height - TOP - BELOW, size.width)];
  const regions = useMemo(() => regionsOf(probes, model.peek()), [probes]);
  const { height, labels, key } = useMemo(
    () => labelRegions(regions, probes, { width, height: room }, size.width - 4),
    [regions, size],
  );
  const place = ([column, row]: Point): Point => [
    LEFT + width * clamp(column / (SIDE - 1), 0, 1),
    TOP + height * clamp(1 - row / (SIDE - 1), 0, 1),
  ];
  const placeOf = (across: number, up: number): Point => place([((SIDE - 1) * across) / top, ((SIDE - 1) * up) / top]);

  const picture = useMemo(() => {
    const rings = (values: number[], level: number): Point[][] =>
      contours()
        .size([SIDE, SIDE])
        .contour(values, level)
        .coordinates.flat()
        .map((ring) => ring.map(([x, y]) => place([x - 0.5, y - 0.5])));
    const area = (values: number[], level: number): string => rings(values, level).map(pathOf).join("");
    /** The outline of an area, without the parts that run along the frame. */
    const line = (values: number[], level: number): string => {
      const isOnFrame = ([x, y]: Point): boolean => x <= LEFT || x >= LEFT + width || y <= TOP || y >= TOP + height;
      const draw = (point: Point, at: number, ring: Point[]): string =>
        pathOf([point]).replace("M", at === 0 || (isOnFrame(point) && isOnFrame(ring[at - 1])) ? "M" : "L");
      return rings(values, level)
        .flatMap((ring) => ring.map(draw))
        .join("")
        .replace(/(M[^ML]*)+(M|$)/g, "$2");
    };
    const values = probes.map((probe) => probe.probability);
    const unconverged = [...probes.keys()]
      .filter((at) => !probes[at].converged)
      .map((at) => `${pathOf([place([at % SIDE, Math.floor(at / SIDE)])])}h0.1`);
    return (
      <g>
        {range(BANDS).map((band) => (
          <path
            key={band}
            fill-rule="evenodd"
            d={area(values, probabilityAt(band / BANDS))}
            fill={colourAt((band + 0.5) / BANDS)}
          />
        ))}
        <path
          class="border"
          d={regions
            .map(({ label }) =>
              line(
                probes.map((probe) => +(probe.label === label)),
                0.5,
              ),
            )
            .join("")}
        />
        <path class="unconverged" d={unconverged.join("")} />
        <path class="isoline under" d={line(values, 0.5)} />
        <path class="isoline" d={line(values, 0.5)} />
        {labels.map(({ lines, at: [x, y] }) => (
          <Lines
            key={lines.join()}
            kind="label region"
            lines={lines}
            x={LEFT + x}
            y={TOP + y - (LINE * lines.length) / 2}
          />
        ))}
        {key.map(({ lines, at: [x, y] }) => (
          <Lines key={lines.join()} kind="tick region-key" lines={lines} x={2 + x} y={TOP + height + 37 + y} />
        ))}
      </g>
    );
  }, [probes, size, theme.value]);

  const move = (across: number, up: number): void => {
    const snap = (value: number): number => Math.round(10 * clamp(value, 0, top)) / 10;
    edit(setFields({ [axis]: snap(across), gamma: snap(up) }), "marker");
  };
  const onPointer = (event: PointerEvent): void => {
    const figure = event.currentTarget as Element;
    const corner = figure.getBoundingClientRect();
    const [x, y] = [event.clientX - corner.left - LEFT, event.clientY - corner.top - TOP];
    if (event.type === "pointerdown" && y < height + 10) figure.setPointerCapture(event.pointerId);
    if (figure.hasPointerCapture(event.pointerId)) move((top * x) / width, top * (1 - y / height));
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const direction = keyDirection(event);
    if (!direction) return;
    event.preventDefault();
    move(fields.value[axis] + (direction[0] * top) / 50, fields.value.gamma - (direction[1] * top) / 50);
  };
  const [markerX, markerY] = placeOf(fields.value[axis], fields.value.gamma);
  const held = axis === "lambda" ? `η = ${fields.value.eta}` : `λ = ${fields.value.lambda}`;
  const keyY = TOP + room + 42;
  const notes =
    share < 1
      ? [`Refining: ${Math.round(100 * share)}%`]
      : probes.some((probe) => !probe.converged)
        ? ["Dots: BP did", "not converge"]
        : [];
  return (
    <svg
      class="phase"
      width={size.width}
      height={TOP + room + BELOW}
      tabindex={0}
      role="application"
      aria-label={`Phase diagram for node ${id}. Arrow keys move the marker and the sliders.`}
      onPointerDown={onPointer}
      onPointerMove={onPointer}
      onPointerUp={endGesture}
      onKeyDown={onKeyDown}
      onKeyUp={endGesture}
    >
      {picture}
      <rect class="frame" x={LEFT} y={TOP} width={width} height={height} />
      {range(6)
        .map((tick) => (tick * top) / 5)
        .map((value) => (
          <g key={value}>
            <text class="tick" x={placeOf(value, 0)[0]} y={TOP + height + 14} text-anchor="middle">
              {value}
            </text>
            <text class="tick" x={LEFT - 6} y={placeOf(0, value)[1] + 4} text-anchor="end">
              {value}
            </text>
          </g>
        ))}
      <text class="axis-title" x={LEFT + width / 2} y={TOP + height + 30} text-anchor="middle">
        {axis === "lambda" ? "Cost of a source, λ" : "Cost of doubting a reading, η"} (at {held})
      </text>
      <text class="axis-title" transform={`translate(12 ${TOP + height / 2}) rotate(-90)`} text-anchor="middle">
        Cost of pouring, γ
      </text>
      <circle class="marker under" cx={markerX} cy={markerY} r={8} />
      <circle class="marker" cx={markerX} cy={markerY} r={8} />
      <Legend title={`Chance for node ${shorten(id, 10)}`} x={2} y={keyY} />
      <path class="isoline under" d={`M${LEGEND_WIDTH + 18} ${keyY + 8}h18`} />
      <path class="isoline" d={`M${LEGEND_WIDTH + 18} ${keyY + 8}h18`} />
      <text class="tick" x={LEGEND_WIDTH + 42} y={keyY + 12}>
        50%
      </text>
      {notes.map((note, at) => (
        <text key={note} class="tick" x={LEGEND_WIDTH + 17} y={keyY + 27 + 13 * at}>
          {note}
        </text>
      ))}
    </svg>
  );
}
