// The network as points and lines in its own coordinates, whatever the zoom.

import { computed } from "@preact/signals";

import { epanet, nodeIndex, nodes, pipes } from "../../state/document/document.js";
import { range } from "../common/format.js";

export type Point = [x: number, y: number];

export interface Line {
  from: number;
  to: number;
  /** From the upstream node to the downstream one. */
  points: Point[];
  /** Its position among the case's pipes, or undefined for one that carries no water. */
  pipe?: number;
}

export interface Geometry {
  points: Point[];
  lines: Line[];
  /** The median distance between joined nodes. */
  spacing: number;
}

/** That of a network with no pipes yet. */
const USUAL_SPACING = 170;

export function distance(first: Point, second: Point): number {
  // Several times quicker than Math.hypot, or than taking the points apart.
  return Math.sqrt((first[0] - second[0]) ** 2 + (first[1] - second[1]) ** 2);
}

export const geometry = computed((): Geometry => {
  const places = nodes.value.map((node): Point => [node.x ?? 0, node.y ?? 0]);
  const all = [...pipes.value, ...(epanet.value?.still_pipes ?? [])];
  const index = nodeIndex.value;
  const ends = all.map((pipe) => ({ from: index.get(pipe.from) ?? 0, to: index.get(pipe.to) ?? 0 }));
  const lengths = new Float64Array(
    ends.map(({ from, to }) => distance(places[from], places[to])).filter((length) => length > 0),
  );
  const spacing = lengths.toSorted()[lengths.length >> 1] ?? USUAL_SPACING;
  const points = separated(places, spacing / 3);

  const drawn = new Map<number, number>();
  const lines = all.map((pipe, at): Line => {
    const { from, to } = ends[at];
    const pair = Math.min(from, to) * points.length + Math.max(from, to);
    const earlier = pipe.via?.length ? 0 : (drawn.get(pair) ?? 0);
    if (!pipe.via?.length) drawn.set(pair, earlier + 1);
    const bends =
      from === to
        ? ring(points[from], spacing * (0.2 + 0.08 * earlier))
        : earlier > 0
          ? arc(points[from], points[to], earlier, from < to)
          : (pipe.via ?? []);
    return { from, to, points: [points[from], ...bends, points[to]], pipe: at < pipes.value.length ? at : undefined };
  });
  return { points, lines, spacing };
});

/** Fans out nodes that share their coordinates, as a pump's two ends often do. */
function separated(places: Point[], gap: number): Point[] {
  const takenAtX = new Map<number, Map<number, number>>();
  return places.map((place) => {
    const taken = takenAtX.get(place[0]) ?? new Map<number, number>();
    const earlier = taken.get(place[1]) ?? 0;
    takenAtX.set(place[0], taken.set(place[1], earlier + 1));
    if (earlier === 0) return place;
    const [reach, angle] = [gap * Math.sqrt(earlier), 2.4 * earlier];
    return [place[0] + reach * Math.cos(angle), place[1] + reach * Math.sin(angle)];
  });
}

/** Bends that keep a pipe clear of the `earlier` pipes between the same nodes. */
function arc([x, y]: Point, [endX, endY]: Point, earlier: number, isForward: boolean): Point[] {
  const bulge = 0.9 * Math.ceil(earlier / 2) * (earlier % 2 === Number(isForward) ? 1 : -1);
  return range(11, 1).map((at) => {
    const [ahead, aside] = [at / 12, bulge * (at / 12) * (1 - at / 12)];
    return [x + (endX - x) * ahead - (endY - y) * aside, y + (endY - y) * ahead + (endX - x) * aside];
  });
}

function ring([x, y]: Point, radius: number): Point[] {
  return range(19, 1).map((at) => [
    x + radius * Math.sin((at * Math.PI) / 10),
    y + radius * (1 - Math.cos((at * Math.PI) / 10)),
  ]);
}

export function lengthOf(points: Point[]): number {
  return points.reduce((sum, point, at) => (at ? sum + distance(points[at - 1], point) : 0), 0);
}

/** The point `offset` along a line, and the unit direction there. */
export function along(points: Point[], offset: number): { at: Point; direction: Point } {
  let next = 1;
  let left = offset;
  while (next < points.length - 1 && left > distance(points[next - 1], points[next]))
    left -= distance(points[next - 1], points[next++]);
  const [[x, y], [endX, endY]] = [points[next - 1], points[next]];
  const length = distance(points[next - 1], points[next]) || 1;
  const direction: Point = [(endX - x) / length, (endY - y) / length];
  return { at: [x + direction[0] * left, y + direction[1] * left], direction };
}

export function distanceToLine(point: Point, points: Point[]): number {
  const toSegment = ([endX, endY]: Point, at: number): number => {
    const [x, y] = points[at];
    const share =
      ((point[0] - x) * (endX - x) + (point[1] - y) * (endY - y)) / ((endX - x) ** 2 + (endY - y) ** 2 || 1);
    const within = Math.max(0, Math.min(1, share));
    return distance(point, [x + (endX - x) * within, y + (endY - y) * within]);
  };
  return Math.min(...points.slice(1).map(toSegment));
}
