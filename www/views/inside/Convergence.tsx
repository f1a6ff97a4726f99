// Each node's belief sweep by sweep against its exact value, and the damping that steadies it.

import type { JSX } from "preact";
import type { BpRun, Node } from "../../engine/types.js";
import { type Moment, damping, seekSweep } from "../../state/answer/inside.js";
import { Choice } from "../common/controls.js";
import { clamp, percent, range, shorten } from "../common/format.js";
import type { ViewProps } from "./Graph.js";

/** Sweeps on show at once. With more, a swing at every sweep would blur into a band. */
const PAGE = 40;
const [LEFT, TOP, AXIS, GAP] = [66, 20, 16, 14];
const DAMPINGS = [
  { value: null, label: "Auto", hint: "As the solver does: none at first, and more when progress stalls" },
  { value: 0, label: "Off" },
  ...[0.25, 0.5, 0.8].map((value) => ({ value, label: percent(value) })),
];

function suspects(run: BpRun, nodes: Node[]): number[] {
  return [...new Set(run.cells.map((cell) => cell.node))].filter((node) => nodes[node].candidate !== false);
}

export function Convergence({ moment: { run, frame, exact }, nodes, size }: ViewProps): JSX.Element {
  const rows = suspects(run, nodes);
  const first = PAGE * Math.floor(Math.max(0, frame.sweep - 1) / PAGE) + 1;
  const sweeps = range(Math.min(PAGE, run.sweeps.length - first + 1), first);
  const span = first > 1 ? PAGE : sweeps.length;
  const [right, down] = [size.width - 10, clamp((size.height - TOP - AXIS) / rows.length, 44, 150)];
  const bottom = TOP + rows.length * down;
  const x = (sweep: number): number => LEFT + ((right - LEFT) * (sweep - first + 0.5)) / span;
  const y = (row: number, belief: number): number => TOP + row * down + GAP / 2 + (1 - belief) * (down - GAP);
  const onClick = (event: MouseEvent): void => {
    const across = event.clientX - (event.currentTarget as Element).getBoundingClientRect().left - LEFT;
    seekSweep(first + clamp(Math.floor((across * span) / (right - LEFT)), 0, sweeps.length - 1));
  };
  return (
    <svg
      class="convergence"
      width={size.width}
      height={bottom + AXIS}
      role="img"
      aria-label={`Each node's belief at each sweep. ${run.outcome}`}
      onClick={onClick}
    >
      <g transform={`translate(${LEFT} 9)`}>
        <path class="curve" d="M0 0h18" />
        <text class="tick" x={23} y={4}>
          BP: chance of being a source
        </text>
        <path class="limit" d="M200 0h18" />
        <text class="tick" x={223} y={4}>
          exact
        </text>
      </g>
      {frame.sweep > 0 && <path class="now" d={`M${x(frame.sweep)} ${TOP}V${bottom}`} />}
      {rows.map((node, row) => {
        const truth = typeof exact === "string" ? null : exact?.[node];
        const points = sweeps.map((sweep) => `${x(sweep)} ${y(row, run.sweeps[sweep - 1].sources[node])}`);
        return (
          <g key={node}>
            <text class="axis-title" y={y(row, 0.5) + 4}>
              {nodes[node].id.length <= 3 ? `Node ${nodes[node].id}` : shorten(nodes[node].id, 8)}
            </text>
            {[0, 1].map((level) => (
              <g key={level}>
                <path class="grid" d={`M${LEFT} ${y(row, level)}H${right}`} />
                <text class="tick" x={LEFT - 4} y={y(row, level) + 7 * level} text-anchor="end">
                  {100 * level}%
                </text>
              </g>
            ))}
            <path class="curve" d={`M${points.join("L")}`} />
            <path class="dots" d={points.map((point) => `M${point}h0`).join("")} />
            {typeof truth === "number" && <path class="limit" d={`M${LEFT} ${y(row, truth)}H${right}`} />}
          </g>
        );
      })}
      <text class="tick" y={bottom + 12}>
        sweep
      </text>
      {sweeps
        .filter((sweep) => sweep === first || span <= 10 || sweep % 5 === 0)
        .map((sweep) => (
          <text key={sweep} class="tick" x={x(sweep)} y={bottom + 12} text-anchor="middle">
            {(first < 100 || sweep % 10 !== 5) && sweep}
          </text>
        ))}
    </svg>
  );
}

export function DampingCard({ moment: { run, frame, exact }, nodes }: { moment: Moment; nodes: Node[] }): JSX.Element {
  const [now, last] = [run.sweeps[frame.sweep - 1], run.sweeps[run.sweeps.length - 1]];
  return (
    <>
      <h3>Damping</h3>
      <Choice label="Damping" value={damping.value} options={DAMPINGS} onChange={(share) => (damping.value = share)} />
      <p class="muted">Each message upstream keeps this share of its last value. It affects only this panel.</p>
      <p class="plain" aria-live="polite">
        {run.outcome}
      </p>
      <table class="beliefs">
        <thead>
          <tr>
            <th>Node</th>
            <th>BP now</th>
            <th>At end</th>
            <th>Exact</th>
          </tr>
        </thead>
        <tbody>
          {suspects(run, nodes).map((node) => {
            const truth = typeof exact === "string" ? null : exact?.[node];
            return (
              <tr key={node}>
                <th>{shorten(nodes[node].id, 8)}</th>
                <td>{percent(frame.sources[node])}</td>
                <td>{percent(last.sources[node])}</td>
                <td>{typeof truth === "number" ? percent(truth) : "–"}</td>
              </tr>
            );
          })}
        </tbody>
      </table>
      {now && (
        <p class="muted">
          In sweep {frame.sweep}, damping is {percent(now.damping)} and the largest change in a message is{" "}
          {percent(now.residual)}. {now.aside}
        </p>
      )}
      {typeof exact === "string" && <p class="muted">{exact}</p>}
    </>
  );
}
