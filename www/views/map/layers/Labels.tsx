// Names, probabilities and tags beside the nodes, each on the side where it covers least. On a map none overlap.

import type { JSX } from "preact";
import { nodes } from "../../../state/document/document.js";
import { selectedNode } from "../../../state/view/view.js";
import { clamp, percent, shorten } from "../../common/format.js";
import { holdsName } from "./Network.js";
import { type Point, along, distance, lengthOf } from "../geometry.js";
import type { Tag } from "../overlay.js";
import { KEY_HEIGHT, type Scene, TOOLS_SIZE, isInSight, keyWidth, radiusOf, zoomSize } from "../scene.js";
import { shading } from "../shading.js";

/** A map names a suspect whose colour is this strong, and one for each so many square pixels. */
const [WORTH_NAMING, AREA_EACH] = [0.05, 75_000];
/** A map with no more nodes than this in view names all that it has room for. */
const FEW = 40;
/** With more than this, it names only what it must. */
const CROWD = 200;
const LINE = 1.2;
/** A label this many pixels from a node is not taken for that node's. */
const BESIDE = 24;

type Box = [left: number, top: number, right: number, bottom: number];

let ruler: CanvasRenderingContext2D | null = null;

/** In ems. */
function widthOf(text: string): number {
  if (!ruler) {
    ruler = document.createElement("canvas").getContext("2d") as CanvasRenderingContext2D;
    ruler.font = `600 12px ${getComputedStyle(document.body).fontFamily}`;
  }
  return ruler.measureText(text).width / 12;
}

export function Labels({ scene, tags }: { scene: Scene; tags: Tag[] }): JSX.Element {
  const { values, strengths, sizes, isSources } = shading.value;
  const isInside = (node: number): boolean => scene.isDiagram || isInSight(scene, scene.points[node]);
  const likeliest = scene.visible
    .filter((node) => isSources && strengths[node] >= WORTH_NAMING && isInside(node))
    .toSorted((first, second) => values[second] - values[first]);
  const urgent = [
    ...(selectedNode.value === undefined ? [] : [selectedNode.value]),
    ...tags.flatMap((tag) => (tag.text && tag.kind !== "sensor" ? tag.node : [])),
    ...likeliest.slice(0, 1),
    ...tags.flatMap((tag) => (tag.text ? tag.node : [])),
  ];
  const leading = likeliest.slice(0, Math.max(3, (scene.width * scene.height) / AREA_EACH));
  const tagged = tags.map((tag) => tag.node);
  const others = scene.isDetailed || scene.visible.length <= FEW ? [...likeliest, ...scene.visible] : [];
  const size = scene.isDetailed ? Math.max(12, 0.56 * scene.radius) : 12;
  const reachOf = (node: number): number =>
    radiusOf(scene, sizes[node]) + (scene.isDetailed ? 13 : tags.some((tag) => tag.node === node) ? 8 : 5);
  // The buttons and the key are there first.
  const taken: Box[] = [
    [0, 0, TOOLS_SIZE.width, TOOLS_SIZE.height],
    [scene.width - zoomSize().width, 0, scene.width, zoomSize().height],
    [0, scene.height - KEY_HEIGHT, keyWidth(scene), scene.height],
  ];
  // On a map, so are the nodes that matter.
  const rivals = scene.isDetailed ? [] : [...new Set([...urgent, ...tagged, ...likeliest.slice(0, 2 * FEW)])];
  const bodies = rivals.map((node): Box => {
    const [[x, y], reach] = [scene.points[node], reachOf(node) - 4];
    return [x - reach, y - reach, x + reach, y + reach];
  });

  const named = [...urgent, ...leading, ...(scene.visible.length > CROWD ? [] : tagged), ...others];
  const labels = [...new Set(named)].filter(isInside).map((node) => {
    const { id } = nodes.value[node];
    const hasValue = isSources && (scene.isDiagram ? !Number.isNaN(values[node]) : strengths[node] >= WORTH_NAMING);
    const heading = [!holdsName(scene, id) && shorten(id, 18), hasValue && percent(values[node])]
      .filter(Boolean)
      .join(" · ");
    const own = tags.filter((tag) => tag.node === node && tag.text);
    const rows = [...(heading ? [{ kind: hasValue ? "value" : "plain", text: heading }] : []), ...own];
    if (rows.length === 0) return null;
    const extent: Point = [size * Math.max(...rows.map((row) => widthOf(row.text))) + 4, LINE * size * rows.length];
    const gap = reachOf(node);
    const avoided = [...taken, ...bodies.filter((_, at) => rivals[at] !== node)];
    const near = bestBox(scene, node, extent, gap, avoided, rivals);
    // In a crowd, a label that is needed stands further off, on a line.
    let far: Box | null = null;
    for (const lines of near || !urgent.includes(node) ? [] : [2, 4, 6])
      far ??= bestBox(scene, node, extent, gap + lines * size, avoided, rivals);
    const box = near ?? far;
    if (!box) return null;
    taken.push(box);
    return (
      <g key={node}>
        {far && <path class="leader" d={leader(scene.points[node], gap - 4, far)} />}
        {scene.visible.length > CROWD && (
          <rect class="backing" x={box[0]} y={box[1]} width={extent[0]} height={extent[1]} rx={4} />
        )}
        {rows.map(({ kind, text }, at) => (
          <text
            key={kind}
            class={`label ${kind}`}
            x={(box[0] + box[2]) / 2}
            y={box[1] + size * (0.93 + LINE * at)}
            font-size={at > 0 ? Math.max(11.5, 0.85 * size) : size}
          >
            {text}
          </text>
        ))}
      </g>
    );
  });
  return <g>{labels}</g>;
}

function nearestIn([left, top, right, bottom]: Box, [x, y]: Point): Point {
  return [clamp(x, left, right), clamp(y, top, bottom)];
}

/** From a node's rim to the nearest point of its label. */
function leader(centre: Point, radius: number, box: Box): string {
  const end = nearestIn(box, centre);
  return `M${along([centre, end], radius).at}L${end}`;
}

/**
 * Beside a node, or on a map at a corner too, where it cannot be taken for the label of one of its `rivals`.
 * Null if there is no such place, except in a diagram.
 */
function bestBox(
  scene: Scene,
  node: number,
  [width, height]: Point,
  gap: number,
  taken: Box[],
  rivals: number[],
): Box | null {
  const [x, y] = scene.points[node];
  const slant = 0.72 * gap;
  const corners: Point[] = [
    [x - width / 2, y - gap - height],
    [x - width / 2, y + gap],
    [x + gap, y - height / 2],
    [x - gap - width, y - height / 2],
    ...(scene.isDiagram ? [] : [x + slant, x - slant - width]).flatMap((left): Point[] => [
      [left, y - slant - height],
      [left, y + slant],
    ]),
  ];
  // Points along the node's own pipes stand for the pipes.
  const reach = [0, 0.5, 1].map((share) => gap + share * height);
  const isCrowded = scene.visible.length > CROWD;
  const ownPipes = (isCrowded ? [] : scene.lines).flatMap(({ from, to, points }) => {
    if (from !== node && to !== node) return [];
    return reach.map((offset) => along(points, from === node ? offset : lengthOf(points) - offset).at);
  });
  const neighbours = (isCrowded ? [] : scene.visible)
    .filter((other) => other !== node && distance(scene.points[other], [x, y]) < gap + width + height)
    .map((other) => scene.points[other]);
  const scored = corners.map(([left, top]) => {
    const box: Box = [left, top, left + width, top + height];
    const covers = ([atX, atY]: Point, radius = 0): boolean =>
      atX + radius > left - 4 && atX - radius < box[2] + 4 && atY + radius > top - 3 && atY - radius < box[3] + 3;
    const onNodes = neighbours.filter((point) => covers(point, scene.isDetailed ? scene.radius : 0)).length;
    const overlaps = taken.some((other) => other[0] < box[2] && other[2] > left && other[1] < box[3] && other[3] > top);
    const isOutside = left < 0 || top < 0 || box[2] > scene.width || box[3] > scene.height;
    const away = (other: number): number => distance(scene.points[other], nearestIn(box, scene.points[other]));
    return {
      box,
      isFree: !overlaps && !isOutside && rivals.every((other) => away(other) >= Math.min(away(node), BESIDE)),
      cost: 100 * +overlaps + 50 * +isOutside + 3 * onNodes + ownPipes.filter((point) => covers(point)).length,
    };
  });
  const usable = scored.filter(({ isFree }) => isFree || scene.isDiagram);
  return usable.toSorted((first, second) => first.cost - second.cost)[0]?.box ?? null;
}
