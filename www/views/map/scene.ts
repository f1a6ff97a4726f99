// The network on the screen: where things are at the present zoom, and which of them are in view.

import { isWorkspace } from "../../state/view/view.js";
import { clamp } from "../common/format.js";
import type { Size } from "../common/useSize.js";
import { type Geometry, type Line, type Point, along, distance, distanceToLine, lengthOf } from "./geometry.js";

/** Screen x = x · scale + left, and screen y = top − y · scale. */
export interface Lens {
  scale: number;
  left: number;
  top: number;
}

/** What the map was last fitted to. It holds still while nodes are moved. */
export interface Frame {
  points: Point[];
  centre: Point;
  span: Point;
  spacing: number;
  isDiagram: boolean;
  /** How many times the whole network is larger. */
  zoom: number;
}

export interface Scene extends Size {
  lens: Lens;
  points: Point[];
  /** Those in view, in screen coordinates. */
  lines: Line[];
  /** The positions of the nodes in view. */
  visible: number[];
  radius: number;
  /** Whether there is room for every name, probability and delay. */
  isDetailed: boolean;
  /** Whether the network is small enough to be detailed at any zoom. */
  isDiagram: boolean;
}

/** A network with no more nodes than this is a diagram, whose nodes stay large enough to hold their names. */
const MOST_DIAGRAM_NODES = 12;

/** A part of the network is shown with this much around it, and never with fewer pipes across than this. */
const [SURROUNDINGS, LEAST_PIPES_ACROSS] = [1.15, 10];

/** A network with no more nodes than this has room as it is. */
const MOST_SHOWN_WHOLE = 40;

/** Frames some of the nodes, or else all. */
export function frameOf(geometry: Geometry, nodes?: number[]): Frame {
  const whole = boundsOf(geometry);
  const points = nodes?.map((node) => geometry.points[node]).filter(Boolean);
  if (!points?.length || geometry.points.length <= MOST_SHOWN_WHOLE) return whole;
  const part = boundsOf({ ...geometry, points, lines: [] });
  const span = part.span.map((length) => Math.max(SURROUNDINGS * length, LEAST_PIPES_ACROSS * whole.spacing)) as Point;
  const zoom = Math.max(whole.span[0] / span[0], whole.span[1] / span[1]);
  return zoom > 1 ? { ...part, span, zoom, isDiagram: false } : whole;
}

function boundsOf({ points, lines, spacing }: Geometry): Frame {
  const [low, high]: Point[] = [
    [Infinity, Infinity],
    [-Infinity, -Infinity],
  ];
  const include = (point: Point): void => {
    low[0] = Math.min(low[0], point[0]);
    low[1] = Math.min(low[1], point[1]);
    high[0] = Math.max(high[0], point[0]);
    high[1] = Math.max(high[1], point[1]);
  };
  points.forEach(include);
  for (const line of lines) if (line.points.length > 2) line.points.forEach(include);
  const isDiagram = points.length <= MOST_DIAGRAM_NODES;
  if (points.length === 0) return { points, centre: [0, 0], span: [0, 0], spacing, isDiagram, zoom: 1 };
  return {
    points,
    centre: [(low[0] + high[0]) / 2, (low[1] + high[1]) / 2],
    span: [high[0] - low[0], high[1] - low[1]],
    spacing,
    isDiagram,
    zoom: 1,
  };
}

/** What the tools cover of the top left corner, the zoom buttons of the top right, and the key of the bottom left. */
export const TOOLS_SIZE = { width: 275, height: 46 };
export const KEY_HEIGHT = 54;
/** A wide map has room for the key's entries in two columns. */
export const KEY_WIDTHS = { narrow: 330, wide: 460 };

export function keyWidth({ width }: Size): number {
  return KEY_WIDTHS[isWorkspace.peek() && width > 600 ? "wide" : "narrow"];
}

export function zoomSize(): Size {
  return { width: isWorkspace.peek() ? 320 : 118, height: 46 };
}

/** Leaves room for the labels of the outermost nodes, and for the tools and the key where they would hide one. */
export function fittedLens(frame: Frame, size: Size): Lens {
  if (frame.isDiagram || size.width === 0)
    return lensWithin(frame, size, [Math.min(60, size.width / 9), 84, size.width > 800 ? 84 : 104]);
  const tight = lensWithin(frame, size, [30, 22, 22]);
  const shown = frame.points.map((point) => toScreen(tight, point));
  const above = shown.some((point) => isUnderTools(size, [point[0], point[1] - 12])) ? TOOLS_SIZE.height + 12 : 22;
  return lensWithin(frame, size, [30, above, shown.some((point) => isUnderKey(size, point)) ? KEY_HEIGHT + 8 : 22]);
}

function isUnderTools({ width }: Size, point: Point): boolean {
  return point[1] < TOOLS_SIZE.height && (point[0] < TOOLS_SIZE.width || point[0] > width - zoomSize().width);
}

function isUnderKey(size: Size, point: Point): boolean {
  return point[1] > size.height - KEY_HEIGHT && point[0] < keyWidth(size);
}

/** Whether a point is on the map, and not under its buttons or its key. */
export function isInSight(size: Size, point: Point): boolean {
  const isInside = point[0] >= 0 && point[1] >= 0 && point[0] <= size.width && point[1] <= size.height;
  return isInside && !isUnderTools(size, point) && !isUnderKey(size, point);
}

function lensWithin({ centre, span, spacing }: Frame, { width, height }: Size, [side, above, below]: number[]): Lens {
  const largest = (span[0] + span[1] > 0 ? Math.max(300, height / 1.7) : 150) / spacing;
  const scale = Math.min(
    largest,
    Math.max(40, width - 2 * side) / span[0],
    Math.max(40, height - above - below) / span[1],
  );
  return { scale, left: width / 2 - centre[0] * scale, top: (height + above - below) / 2 + centre[1] * scale };
}

function toScreen({ scale, left, top }: Lens, point: Point): Point {
  return [point[0] * scale + left, top - point[1] * scale];
}

export function toWorld({ scale, left, top }: Lens, [x, y]: Point): Point {
  return [(x - left) / scale, (top - y) / scale];
}

export function sceneOf(geometry: Geometry, frame: Frame, lens: Lens, size: Size): Scene {
  const project = (point: Point): Point => toScreen(lens, point);
  /** One bit for each edge of the view that a point lies beyond. */
  const beyond = (point: Point): number =>
    +(point[0] < -40) |
    (+(point[0] > size.width + 40) << 1) |
    (+(point[1] < -40) << 2) |
    (+(point[1] > size.height + 40) << 3);
  const points = geometry.points.map(project);
  const isMeasured = size.width > 0;
  const lines: Line[] = [];
  for (const { from, to, pipe, points: bends } of isMeasured ? geometry.lines : []) {
    const onScreen = bends.length === 2 ? [points[from], points[to]] : bends.map(project);
    if (onScreen.reduce((edges, point) => edges & beyond(point), 15) === 0)
      lines.push({ from, to, pipe, points: onScreen });
  }
  const visible = isMeasured ? [...points.keys()].filter((node) => beyond(points[node]) === 0) : [];
  const spacing = frame.spacing * lens.scale;
  const isDiagram = points.length <= MOST_DIAGRAM_NODES;
  const radius = isDiagram ? clamp(spacing * 0.14, 14, 32) : clamp(spacing * 0.16, 1.5, 16);
  return { ...size, lens, points, lines, visible, radius, isDetailed: radius >= 12, isDiagram };
}

/** On a map, a likely node is larger too, so that colour is not the only sign. */
export function radiusOf({ radius, isDetailed }: Scene, probability: number): number {
  if (isDetailed) return radius;
  return Number.isNaN(probability)
    ? 0.75 * radius
    : radius + Math.min(11 - 0.7 * radius, 3 + 2 * radius) * Math.sqrt(probability);
}

/** The corners of a pipe's arrowhead: at its end in a diagram, and half way on a map. None if it would not fit. */
export function arrowhead({ radius, isDetailed }: Scene, { points }: Line): Point[] {
  const length = lengthOf(points);
  const size = isDetailed ? 0.3 * radius + 6 : clamp(radius + 3.5, 5, 9);
  if (length < 2 * radius + (isDetailed ? size : 2.2 * size)) return [];
  const {
    at: [x, y],
    direction: [dx, dy],
  } = along(points, isDetailed ? length - radius - 1 : (length + size) / 2);
  const [backX, backY, wing] = [x - dx * size, y - dy * size, 0.42 * size];
  return [
    [x, y],
    [backX - dy * wing, backY + dx * wing],
    [backX + dy * wing, backY - dx * wing],
  ];
}

/** Where a pipe's delay is written. Off centre, so that two pipes that cross in the middle keep theirs apart. */
export function delayPoint({ points }: Line): Point {
  return along(points, 0.43 * lengthOf(points)).at;
}

export function nodeAt(scene: Scene, point: Point, slack: number): number | undefined {
  return nearest(scene.visible, (node) => distance(scene.points[node], point), scene.radius + slack);
}

export function pipeAt(scene: Scene, point: Point, slack: number): number | undefined {
  return nearest(
    scene.lines.filter((line) => line.pipe !== undefined),
    (line) => distanceToLine(point, line.points),
    slack + 3,
  )?.pipe;
}

function nearest<Item>(items: Item[], distanceTo: (item: Item) => number, reach: number): Item | undefined {
  let [best, least]: [Item | undefined, number] = [undefined, reach];
  for (const item of items) {
    const away = distanceTo(item);
    if (away <= least) [best, least] = [item, away];
  }
  return best;
}

export function pathOf(points: Point[]): string {
  return points.map(([x, y], at) => `${at ? "L" : "M"}${x.toFixed(1)} ${y.toFixed(1)}`).join("");
}
