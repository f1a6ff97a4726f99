// The factor graph, or the plainer time graph, with BP's beliefs, one loop, and the message being explained.

import type { JSX } from "preact";
import { useEffect, useMemo, useRef } from "preact/hooks";
import type { Node } from "../../engine/types.js";
import { type Moment, focusOn, insideView, move } from "../../state/answer/inside.js";
import { colourOf, inkOn } from "../common/colour.js";
import { clamp, percent, shorten, stepLabel } from "../common/format.js";
import type { Size } from "../common/useSize.js";
import { keyDirection } from "../map/input/actions.js";
import type { Point } from "../map/geometry.js";
import { pathOf } from "../map/scene.js";
import { LEFT, type Layout, edgeAt, layOut, leadingEdge, loopLines, middleOf, ruleBeside } from "./layout.js";

export interface ViewProps {
  moment: Moment;
  nodes: Node[];
  size: Size;
}

/** The edge that is being explained, even if nothing has been sent along it yet. */
export function focusedEdge({ focus, frame }: Moment): number | undefined {
  return typeof focus === "number" ? focus : focus === null ? undefined : frame.message?.edge;
}

function onKey(event: KeyboardEvent, layout: Layout): void {
  const direction = keyDirection(event);
  if (!direction && !["Enter", " ", "Escape"].includes(event.key)) return;
  event.preventDefault();
  event.stopPropagation();
  if (event.key === "Escape") return focusOn(null);
  move((from) => {
    const [{ run }, edge] = [from, focusedEdge(from)];
    if (run.cells.length !== layout.rules.length) return {};
    if (edge === undefined)
      return {
        focus: leadingEdge(
          run,
          Math.max(
            0,
            run.cells.findIndex((cell) => cell.reading),
          ),
        ),
      };
    const { rule } = run.edges[edge];
    if (direction) return { focus: leadingEdge(run, ruleBeside(run, layout, rule, direction)) };
    return { focus: run.edges[edge + 1]?.rule === rule ? edge + 1 : run.edges.findIndex((own) => own.rule === rule) };
  });
}

export function Graph({ moment, nodes, size }: ViewProps): JSX.Element {
  const { run, frame, focus, exact } = moment;
  const hasRules = insideView.value === "factor";
  const layout = useMemo(() => layOut(run, size, hasRules), [run, size, hasRules]);
  const { radius, lines, rows } = layout;
  const edge = focusedEdge(moment);
  const rule = edge === undefined ? undefined : run.edges[edge].rule;
  const pathWhere = (isWanted: (edge: (typeof run.edges)[number]) => boolean): string =>
    lines.flatMap((line, at) => (isWanted(run.edges[at]) ? pathOf(line) : [])).join("");
  const onClick = (event: MouseEvent): void => {
    const { left, top } = (event.currentTarget as Element).getBoundingClientRect();
    focusOn(edgeAt(run, layout, [event.clientX - left, event.clientY - top]));
  };
  const half = clamp(0.5 * radius, 4, 7);
  const loop = hasRules && (focus === null || focus === "loop") ? loopLines(run, layout) : [];
  return (
    <svg
      class={rule === undefined ? "inside" : "inside focused"}
      width={layout.width}
      height={layout.height}
      tabindex={0}
      role="application"
      aria-roledescription="graph. Arrow keys choose a rule, and Enter its next message"
      aria-label={rows.map((node) => `Node ${nodes[node].id}: ${percent(frame.sources[node])}`).join(". ")}
      onClick={onClick}
      onKeyDown={(event) => onKey(event, layout)}
    >
      {hasRules && <path class="edge tie" d={pathWhere(({ role }) => role === "source")} />}
      <path class="edge" d={pathWhere(({ role }) => role !== "source")} />
      <path class="chosen" d={pathWhere((own) => own.rule === rule)} />
      <path class="loop" d={loop.map((line) => pathOf(line)).join("")} />
      {edge !== undefined && <path class="message" d={pathOf(lines[edge])} />}
      {hasRules &&
        layout.rules.map(([x, y], at) => (
          <rect key={at} class="factor" x={x - half} y={y - half} width={2 * half} height={2 * half} />
        ))}
      {run.cells.map(({ node, step, reading }, at) => {
        const belief = frame.contaminated[at];
        return (
          <g key={at} transform={`translate(${layout.cells[at].join(" ")})`} data-cell={`${nodes[node].id} ${step}`}>
            <circle
              class={reading === null ? "variable" : "variable read"}
              r={radius}
              fill={belief === null ? "var(--surface)" : colourOf(belief)}
            />
            {reading !== null && (
              <text
                class="name"
                dy="0.35em"
                font-size={clamp(1.2 * radius, 11, 16)}
                fill={belief === null ? "var(--ink)" : inkOn(belief)}
              >
                {+reading}
              </text>
            )}
          </g>
        );
      })}
      {rows.map((node) => (
        <g key={node} transform={`translate(${layout.sourceOf(node).join(" ")})`}>
          <Source
            node={nodes[node]}
            belief={frame.sources[node]}
            exact={typeof exact === "string" ? null : exact?.[node]}
          />
        </g>
      ))}
      <text class="tick" x={LEFT - 24} y={layout.height - 3} text-anchor="middle">
        source?
      </text>
      {layout.columns.map(({ step, x }) => (
        <text key={step} class="tick" x={x} y={layout.height - 3} text-anchor="middle">
          {layout.columns.length <= 4 && "step "}
          {(radius > 9 || step % 2 === 0 || (step >= 0 && step < 10)) && stepLabel(step)}
        </text>
      ))}
      {loop.map(
        (line, at) => run.edges[run.one_loop[at]].role !== "own" && <Arrow key={at} kind="loop-arrow" line={line} />,
      )}
      {rule !== undefined && <Cursor point={layout.rules[rule]} reach={hasRules ? half + 3.5 : radius + 3} />}
      {edge !== undefined && frame.message && (
        <Message key={`${edge} ${frame.position}`} line={lines[edge]} figure={frame.message.figure} layout={layout} />
      )}
    </svg>
  );
}

function Source({ node, belief, exact }: { node: Node; belief: number; exact?: number | null }): JSX.Element {
  const isOut = node.candidate === false;
  return (
    <>
      <text class="axis-title" x={-25} y={4} text-anchor="end">
        {shorten(node.id, 3)}
      </text>
      {!isOut && <rect class="variable" x={-21} y={-10} width={42} height={20} rx={10} fill={colourOf(belief)} />}
      <text class={isOut ? "tick" : "name"} y={4} font-size={11.5} text-anchor="middle" fill={inkOn(belief)}>
        {isOut ? "no" : percent(belief)}
      </text>
      {!isOut && typeof exact === "number" && (
        <text class="tick" x={22} y={24} text-anchor="end">
          exact {percent(exact)}
        </text>
      )}
    </>
  );
}

/** Rings the chosen rule, and scrolls a large graph to keep it in view. */
function Cursor({ point: [x, y], reach }: { point: Point; reach: number }): JSX.Element {
  const ring = useRef<SVGRectElement>(null);
  useEffect(() => {
    const box = ring.current?.closest(".drawing");
    box?.scrollTo(
      clamp(box.scrollLeft, x + 40 - box.clientWidth, x - LEFT - 20),
      clamp(box.scrollTop, y + 50 - box.clientHeight, y - 50),
    );
  }, [x, y]);
  return <rect ref={ring} class="cursor" x={x - reach} y={y - reach} width={2 * reach} height={2 * reach} rx={4} />;
}

function Arrow({ line, kind }: { line: Point[]; kind: string }): JSX.Element {
  const { point, angle } = middleOf(line);
  return <path class={kind} d="M7 0L-5 6V-6Z" transform={`translate(${point.join(" ")}) rotate(${angle})`} />;
}

/** A dot runs along the edge once, and an arrow and the figure stay. */
function Message({ line, figure, layout }: { line: Point[]; figure: string; layout: Layout }): JSX.Element {
  const { point, angle } = middleOf(line);
  const [x, y] = point;
  const isLevel = Math.abs(angle) === 180;
  const side = x + 14 + 8 * figure.length > layout.width ? -1 : 1;
  return (
    <g>
      <circle class="traveller" r={6} style={{ offsetPath: `path("${pathOf(line)}")` }} />
      <Arrow kind="message-arrow" line={line} />
      <text
        class="label figure-sent"
        x={x + 13 * side}
        y={isLevel ? Math.max(11, y - 4) : y + 1}
        style={{ textAnchor: side > 0 ? "start" : "end" }}
      >
        {figure}
      </text>
    </g>
  );
}
