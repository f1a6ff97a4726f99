// BP at work: the time-extended graph or its factor graph, with the beliefs after each sweep.

import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { messageOf } from "../../engine/problem.js";
import type { BpTrace, TraceSweep } from "../../engine/types.js";
import { fields, nodes } from "../../state/document.js";
import { model } from "../../state/model.js";
import { tools } from "../../worker/remotes.js";
import { Player } from "../common/Player.js";
import { colourOf, inkOn } from "../common/colour.js";
import { Button, Choice } from "../common/controls.js";
import { clamp, percent, range, shorten } from "../common/format.js";
import { type Size, useSize } from "../common/useSize.js";
import type { Point } from "../map/geometry.js";
import { pathOf } from "../map/scene.js";

const LEFT = 78;
const KEY = {
  time: "A circle is a node at a step, coloured by the belief that it is contaminated. Lines are pipes, and digits are readings.",
  factor:
    "Each square is the rule for the circle s below it: s = (v and y) or any parent. v is on the left, and y is the small circle.",
};

export function InsidePanel(): JSX.Element {
  const [box, size] = useSize();
  const [trace, setTrace] = useState<BpTrace | string>("Running BP…");
  const [graph, setGraph] = useState<keyof typeof KEY>("time");
  const [wanted, setSweep] = useState(0);
  useEffect(() => {
    let isWanted = true;
    const show = (result: BpTrace | string): void => void (isWanted && setTrace(result));
    tools
      .call("traceBp", { ...model.value, fields: fields.value })
      .then(show, (error: unknown) => show(messageOf(error)));
    return () => void (isWanted = false);
  }, [model.value, fields.value]);

  const shown =
    typeof trace === "object" && trace.cells.length > 0 && trace.sweeps[0].sources.length === nodes.value.length
      ? trace
      : null;
  const last = (shown?.sweeps.length ?? 1) - 1;
  const sweep = Math.min(wanted, last);
  const outcome = sweep < last ? "" : shown?.converged ? ": converged" : ": still not converged";
  return (
    <>
      <div class="row spread">
        <Choice
          label="Graph"
          value={graph}
          options={[
            { value: "time", label: "Time graph" },
            { value: "factor", label: "Factor graph" },
          ]}
          onChange={setGraph}
        />
        <div class="choice">
          <Button label="Previous" disabled={sweep === 0} onClick={() => setSweep(sweep - 1)} />
          <Button label="Next sweep" disabled={sweep === last} onClick={() => setSweep(sweep + 1)} />
        </div>
      </div>
      <div ref={box} class="figure" tabIndex={0} role="group" aria-label="Graph">
        {shown ? (
          <Graph trace={shown} beliefs={shown.sweeps[sweep]} hasFactors={graph === "factor"} size={size} />
        ) : (
          <p class="muted">{typeof trace === "string" ? trace : "BP needs a sensor with readings."}</p>
        )}
      </div>
      {shown && (
        <>
          <p class="muted small">
            {KEY[graph]}{" "}
            <b>
              Largest change {shown.sweeps[sweep].residual.toPrecision(2)}
              {outcome}.
            </b>
          </p>
          <Player
            label="Sweep"
            frames={last + 1}
            frame={sweep}
            caption={`sweep ${sweep + 1} of ${last + 1}`}
            onSeek={setSweep}
          />
        </>
      )}
    </>
  );
}

function Graph({
  trace: { cells },
  beliefs,
  hasFactors,
  size,
}: {
  trace: BpTrace;
  beliefs: TraceSweep;
  hasFactors: boolean;
  size: Size;
}): JSX.Element {
  const rows = [...new Set(cells.map((cell) => cell.node))];
  const steps = [...new Set(cells.map((cell) => cell.step))].toSorted((first, second) => first - second);
  const [across, down] = [
    Math.max(19, (size.width - LEFT) / steps.length),
    clamp((size.height - 22) / rows.length, 44, 90),
  ];
  const radius = Math.min(11, 0.36 * across);
  const rowY = (node: number): number => (rows.indexOf(node) + (hasFactors ? 0.78 : 0.5)) * down;
  const points = cells.map(({ node, step }): Point => [LEFT + (steps.indexOf(step) + 0.5) * across, rowY(node)]);
  const factorOf = (cell: number): Point => [points[cell][0], points[cell][1] - 0.42 * down];
  const pourOf = (cell: number): Point => [factorOf(cell)[0] + 0.36 * across, factorOf(cell)[1] - 0.2 * down];
  const sourceOf = (node: number): Point => [LEFT - 22, rowY(node) - (hasFactors ? 0.2 * down : 0)];
  const edges = cells.flatMap(({ parents }, cell) =>
    parents.map((parent) => pathOf([points[parent], hasFactors ? factorOf(cell) : points[cell]])),
  );
  const ties = cells.map(({ node }, cell) => {
    const [[x, y], [sourceX, sourceY]] = [factorOf(cell), sourceOf(node)];
    return `M${sourceX} ${sourceY}Q${x - across} ${sourceY} ${x} ${y}`;
  });
  return (
    <svg
      class="inside"
      width={LEFT + across * steps.length}
      height={rows.length * down + 18}
      role="img"
      aria-label={rows.map((node) => `Node ${nodes.value[node].id}: ${percent(beliefs.sources[node])}`).join(". ")}
    >
      {hasFactors && <path class="tie" d={ties.join("")} />}
      <path class="edge" d={edges.join("")} />
      {hasFactors &&
        range(cells.length).map((cell) => (
          <g key={cell}>
            <path class="edge" d={pathOf([pourOf(cell), factorOf(cell), points[cell]])} />
            <rect class="factor" x={factorOf(cell)[0] - 3.5} y={factorOf(cell)[1] - 3.5} width={7} height={7} />
            <circle
              class="variable"
              cx={pourOf(cell)[0]}
              cy={pourOf(cell)[1]}
              r={3.8}
              fill={colourOf(beliefs.would_pour[cell])}
            />
          </g>
        ))}
      {cells.map(({ reading }, cell) => (
        <g key={cell} transform={`translate(${points[cell].join(" ")})`}>
          <circle
            class={reading === null ? "variable" : "variable read"}
            r={radius}
            fill={colourOf(beliefs.contaminated[cell])}
          />
          {reading !== null && (
            <text class="name" y={4} font-size={11} fill={inkOn(beliefs.contaminated[cell])}>
              {+reading}
            </text>
          )}
        </g>
      ))}
      {rows.map((node) => (
        <g key={node} transform={`translate(${sourceOf(node).join(" ")})`}>
          <text class="axis-title" x={-26} y={4} text-anchor="end">
            {shorten(nodes.value[node].id, 4)}
          </text>
          <rect
            class="variable"
            x={-21}
            y={-11}
            width={42}
            height={22}
            rx={11}
            fill={colourOf(beliefs.sources[node])}
          />
          <text class="name" y={4} font-size={11} fill={inkOn(beliefs.sources[node])}>
            {percent(beliefs.sources[node])}
          </text>
        </g>
      ))}
      <text class="tick" x={LEFT - 22} y={rows.length * down + 14} text-anchor="middle">
        source?
      </text>
      {steps.map((step, at) => (
        <text key={step} class="tick" x={LEFT + (at + 0.5) * across} y={rows.length * down + 14} text-anchor="middle">
          {step}
        </text>
      ))}
    </svg>
  );
}
