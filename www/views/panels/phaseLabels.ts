// Names the regions of a phase diagram: in place where the words fit, and otherwise by a mark and a key.

import type { Case, Probe } from "../../engine/types.js";
import { FOUR_NODES } from "../../examples/drawn.js";
import { SIDE } from "../../state/answer/phase.js";
import { clamp, range } from "../common/format.js";
import type { Size } from "../common/useSize.js";
import type { Point } from "../map/geometry.js";

export const [LABEL_SIZE, LINE] = [13, 15];
/** Not digits or letters, which would pass for nodes or stories. */
const MARKS = ["▲", "■", "◆", "▼", "✚"];
/** A region with no point this many steps inside it is a sliver, and goes unnamed. */
const LEAST_DEPTH = 3;
const MOST_KEY_LINES = 5;
const KEY_GAP = 14;
/** The paper's names for its stories, by the verdict's label. */
const STORIES = new Map(Object.entries({ "2": "A", "1 + 2": "B", "1": "C" }));

export interface Region {
  label: string;
  name: string;
  /** Positions among the probes, the deepest inside the region first. */
  points: number[];
}

/** Lines of text. On the plot `at` is their centre, and in the key their start. */
export interface Text {
  lines: string[];
  at: Point;
}

export interface Labelling {
  /** What is left for the plot above the key. */
  height: number;
  labels: Text[];
  key: Text[];
}

/** All that the stories depend on, whatever order it was drawn in. */
function outline({ nodes, pipes, sensors }: Case): string {
  return JSON.stringify([
    nodes.map(({ id, candidate }) => [id, candidate !== false]).toSorted(),
    pipes.map(({ from, to, delay }) => [from, to, delay]).toSorted(),
    sensors.map(({ node, readings }) => [node, readings]),
  ]);
}

/** How far each point is from another verdict or the frame: a distance transform, from opposite corners. */
function depthsOf(probes: Probe[]): number[] {
  const depth = probes.map(() => 1);
  for (const sign of [1, -1]) {
    for (const at of sign > 0 ? range(probes.length) : range(probes.length).toReversed()) {
      const isAtEdge = at % SIDE === 0 || at % SIDE === SIDE - 1;
      const from = (other: number): number =>
        !isAtEdge && probes[other]?.label === probes[at].label ? depth[other] : 0;
      const reached = 1 + Math.min(...[1, SIDE - 1, SIDE, SIDE + 1].map((offset) => from(at - sign * offset)));
      depth[at] = sign > 0 ? reached : Math.min(depth[at], reached);
    }
  }
  return depth;
}

/** The verdicts that cover enough ground, the deepest first. */
export function regionsOf(probes: Probe[], source: Case): Region[] {
  const isPapers = source.nodes.length === FOUR_NODES.nodes.length && outline(source) === outline(FOUR_NODES);
  const depth = depthsOf(probes);
  const regions = new Map<string, Region>();
  const deep = range(probes.length).filter((at) => depth[at] >= LEAST_DEPTH);
  for (const at of deep.toSorted((first, second) => depth[second] - depth[first])) {
    const { label, words } = probes[at];
    const story = isPapers && STORIES.get(label);
    if (!regions.has(label)) regions.set(label, { label, name: story ? `${story}: ${words}` : words, points: [] });
    regions.get(label)?.points.push(at);
  }
  return [...regions.values()];
}

let ruler: CanvasRenderingContext2D | null = null;

function widthOf(text: string): number {
  if (!ruler) {
    ruler = document.createElement("canvas").getContext("2d");
    if (ruler) ruler.font = `600 ${LABEL_SIZE}px ${getComputedStyle(document.body).fontFamily}`;
  }
  return ruler?.measureText(text).width ?? LABEL_SIZE * text.length;
}

/** Breaks at spaces, though not in "node 1", and inside a word only if it is wider than `widest`. */
function wrap(text: string, width: number, widest = Infinity): string[] {
  const lines = [""];
  for (const word of text.split(/(?<!node)(?= )/)) {
    for (const piece of widthOf(word) > widest ? word : [word]) {
      if (lines.at(-1) && widthOf(lines.at(-1) + piece) > width) lines.push(piece.trimStart());
      else lines[lines.length - 1] += piece;
    }
  }
  return lines;
}

/** Labels for a plot of this very size. The key may come out longer than there is room for. */
function labelAt(regions: Region[], probes: Probe[], { width, height }: Size, keyWidth: number): Labelling {
  const [across, up] = [width / (SIDE - 1), height / (SIDE - 1)];
  const [labels, key]: Text[][] = [[], []];
  const taken: { at: Point; reach: Point }[] = [];
  const place = ({ label, points }: Region, lines: string[], mustFit: boolean): boolean => {
    const reach: Point = [Math.max(...lines.map(widthOf)) / 2 + 4, (LINE * lines.length) / 2 + 1];
    const [columns, rows] = [Math.round(reach[0] / across), Math.round(reach[1] / up)];
    const centre = (point: number): Point => [
      clamp(across * (point % SIDE), reach[0], width - reach[0]),
      clamp(height - up * Math.floor(point / SIDE), reach[1], height - reach[1]),
    ];
    const fits = (point: number): boolean => {
      if (point % SIDE < columns || (point % SIDE) + columns >= SIDE) return false;
      for (let row = -rows; row <= rows; row++) {
        for (let column = -columns; column <= columns; column++)
          if (probes[point + row * SIDE + column]?.label !== label) return false;
      }
      return true;
    };
    const isFree = (at: Point): boolean =>
      taken.every((other) =>
        [0, 1].some((axis) => Math.abs(at[axis] - other.at[axis]) >= reach[axis] + other.reach[axis]),
      );
    const found = points.find((point) => (!mustFit || fits(point)) && isFree(centre(point)));
    if (found === undefined) return false;
    taken.push({ at: centre(found), reach });
    labels.push({ lines, at: centre(found) });
    return true;
  };
  let [x, row, rows] = [0, 0, 0];
  for (const region of regions) {
    const wrappings = [1, 0.7, 0.45].map((share) => wrap(region.name, share * widthOf(region.name)));
    if (wrappings.some((lines) => place(region, lines, true)) || key.length === MARKS.length) continue;
    const lines = wrap(`${MARKS[key.length]} ${region.name}`, keyWidth, keyWidth);
    const entryWidth = lines.length > 1 ? keyWidth : widthOf(lines[0]);
    const [left, first] = x + entryWidth > keyWidth ? [0, rows] : [x, row];
    if (first + lines.length > MOST_KEY_LINES || !place(region, [MARKS[key.length]], false)) continue;
    key.push({ lines, at: [left, LINE * first] });
    [x, row, rows] = [left + entryWidth + KEY_GAP, first, first + lines.length];
  }
  return { height, labels, key };
}

/** The key takes its room from the plot, in which fewer names may then fit. */
export function labelRegions(regions: Region[], probes: Probe[], room: Size, keyWidth: number): Labelling {
  for (let rows = 0; ; rows++) {
    const labelling = labelAt(regions, probes, { ...room, height: room.height - LINE * rows }, keyWidth);
    if (labelling.key.every(({ lines, at }) => at[1] + LINE * lines.length <= LINE * rows)) return labelling;
  }
}
