// Where each rule, variable and edge is drawn: a row for each node, and a column for each step.

import type { BpRun } from "../../engine/types.js";
import { clamp } from "../common/format.js";
import type { Size } from "../common/useSize.js";
import type { Point } from "../map/geometry.js";

/** Room for a node's name and its belief. */
export const LEFT = 76;
const AXIS = 16;
/** How far from a mark or a line a finger may land. */
const REACH = 22;

export interface Layout {
  width: number;
  height: number;
  /** The nodes, from the top. */
  rows: number[];
  columns: { step: number; x: number }[];
  radius: number;
  /** By cell. On the time graph, a rule lies hidden under its cell. */
  cells: Point[];
  rules: Point[];
  sourceOf(node: number): Point;
  /** By edge, from its rule to its variable. */
  lines: Point[][];
}

export function layOut({ cells, edges }: BpRun, size: Size, hasRules: boolean): Layout {
  const rows = [...new Set(cells.map((cell) => cell.node))];
  const steps = [...new Set(cells.map((cell) => cell.step))].toSorted((first, second) => first - second);
  const across = clamp((size.width - LEFT - 2) / steps.length, 18, 150);
  const down = clamp((size.height - AXIS) / rows.length, 52, 140);
  const radius = Math.min(0.38 * across, 0.18 * down, 17);
  const columns = steps.map((step, at) => ({ step, x: LEFT + (at + 0.5) * across }));
  const place = (shift: number): Point[] =>
    cells.map(({ node, step }) => [columns[steps.indexOf(step)].x, (rows.indexOf(node) + shift) * down]);
  const points = place(hasRules ? 0.78 : 0.4);
  const rules = place(0.4);
  const sourceOf = (node: number): Point => [LEFT - 24, (rows.indexOf(node) + (hasRules ? 0.22 : 0.4)) * down];
  // A node's edges to v share a rail, which keeps them from crossing every other line.
  const lines = edges.map(({ rule, role, variable }): Point[] => {
    if (role !== "source") return [rules[rule], points[variable]];
    const [x, y] = sourceOf(variable);
    return [rules[rule], [rules[rule][0] - Math.min(0.45 * across, rules[rule][1] - y), y], [x + 21, y]];
  });
  const [width, height] = [LEFT + across * steps.length, rows.length * down + AXIS];
  return { width, height, rows, columns, radius, cells: points, rules, sourceOf, lines };
}

/** A loop's lines, each pointing the way round. Two that would share a rail are moved apart. */
export function loopLines({ edges, one_loop: loop }: BpRun, { lines }: Layout): Point[][] {
  return loop.map((edge, order) => {
    const partner = loop[order ^ 1];
    const shift = edges[edge].role !== "source" ? 0 : lines[edge][0][0] > lines[partner][0][0] ? -5 : 3;
    const line = lines[edge].map(([x, y], at): Point => [x, at === 0 ? y : y + shift]);
    return order % 2 === 0 ? line : line.toReversed();
  });
}

/** The edge to explain when a rule is chosen: the first that carries its evidence upstream. */
export function leadingEdge({ edges }: BpRun, rule: number): number {
  const parent = edges.findIndex((edge) => edge.rule === rule && edge.role === "parent");
  return parent >= 0 ? parent : edges.findLastIndex((edge) => edge.rule === rule);
}

function distance(from: Point, to: Point): number {
  return Math.hypot(to[0] - from[0], to[1] - from[1]);
}

function distanceToLine(point: Point, line: Point[]): number {
  const toPiece = ([x, y]: Point, at: number): number => {
    const [dx, dy] = [line[at][0] - x, line[at][1] - y];
    const share = clamp(((point[0] - x) * dx + (point[1] - y) * dy) / (dx * dx + dy * dy || 1), 0, 1);
    return distance(point, [x + share * dx, y + share * dy]);
  };
  return Math.min(...line.slice(1).map(toPiece));
}

function indexOfLeast(values: number[]): number {
  return values.indexOf(Math.min(...values));
}

/** The edge that a press at a point means: that of a mark under it, or else the nearest line. */
export function edgeAt(run: BpRun, layout: Layout, point: Point): number | null {
  const marks = [...layout.rules, ...layout.cells].map((mark) => distance(mark, point));
  const mark = indexOfLeast(marks);
  if (marks[mark] <= Math.max(layout.radius, 11)) {
    const cell = mark - run.cells.length;
    return cell < 0 ? leadingEdge(run, mark) : run.edges.findIndex((edge) => edge.rule === cell);
  }
  // Of the edges that share a rail, that of the nearest rule is meant.
  const lines = layout.lines.map((line) => distanceToLine(point, line) + distance(point, line[0]) / 1000);
  return Math.min(...lines) <= REACH ? indexOfLeast(lines) : null;
}

/** The rule next to one in a direction: along its row, or the nearest in the row above or below. */
export function ruleBeside(run: BpRun, layout: Layout, rule: number, [dx, dy]: Point): number {
  const [node, from] = [layout.rows[layout.rows.indexOf(run.cells[rule].node) + dy], layout.rules[rule]];
  const distances = layout.rules.map((point, at) =>
    run.cells[at].node === node && (dy !== 0 || (point[0] - from[0]) * dx > 0) ? distance(from, point) : Infinity,
  );
  return Math.min(...distances) < Infinity ? indexOfLeast(distances) : rule;
}

/** The middle of a line's longest piece, and that piece's heading in degrees. */
export function middleOf(line: Point[]): { point: Point; angle: number } {
  const at = indexOfLeast(line.slice(1).map((end, piece) => -distance(line[piece], end)));
  const [[x, y], [endX, endY]] = [line[at], line[at + 1]];
  return { point: [(x + endX) / 2, (y + endY) / 2], angle: (Math.atan2(endY - y, endX - x) * 180) / Math.PI };
}
