// Names, probabilities and tags beside the nodes, each on the side where it covers least.

import type { JSX } from "preact";
import { nodes } from "../../state/document/document.js";
import { selectedNode } from "../../state/view/view.js";
import { percent, shorten } from "../common/format.js";
import { holdsName } from "./Network.js";
import { type Point, along, distance, lengthOf } from "./geometry.js";
import { KEY_SIZE, type Scene, TOOLS_SIZE, ZOOM_SIZE, radiusOf } from "./scene.js";
import { shading } from "./shading.js";

export interface Tag {
  node: number;
  kind: "truth" | "pours" | "sensor" | "sample" | "twins";
  text: string;
}

/** A map names this many of the likeliest nodes, if they pass this probability. */
const [MOST_NAMED, WORTH_NAMING] = [6, 0.03];
/** A map with no more nodes than this in view names them all. */
const FEW = 40;

type Box = [left: number, top: number, right: number, bottom: number];

export function Labels({ scene, tags }: { scene: Scene; tags: Tag[] }): JSX.Element {
  const { values, pouring } = shading.value;
  const likeliest = pouring
    ? []
    : scene.visible
        .filter((node) => values[node] >= WORTH_NAMING)
        .toSorted((first, second) => values[second] - values[first]);
  const needed = [
    ...(selectedNode.value === undefined ? [] : [selectedNode.value]),
    ...tags.flatMap((tag) => (tag.text ? tag.node : [])),
    ...likeliest.slice(0, 1),
  ];
  const optional = [
    ...likeliest.slice(0, scene.width > 700 ? MOST_NAMED : MOST_NAMED / 2),
    ...tags.map((tag) => tag.node),
    ...(scene.isDetailed || scene.visible.length <= FEW ? scene.visible : []),
  ];
  const size = scene.isDetailed ? Math.max(12, 0.56 * scene.radius) : 12;
  // The buttons and the key are there first.
  const taken: Box[] = [
    [0, 0, TOOLS_SIZE.width, TOOLS_SIZE.height],
    [scene.width - ZOOM_SIZE.width, 0, scene.width, ZOOM_SIZE.height],
    [0, scene.height - KEY_SIZE.height, KEY_SIZE.width, scene.height],
  ];

  const labels = [...new Set([...needed, ...optional])].map((node) => {
    const { id } = nodes.value[node];
    const hasValue = !pouring && !Number.isNaN(values[node]) && (scene.isDiagram || values[node] >= WORTH_NAMING);
    const heading = [!holdsName(scene, id) && shorten(id, 18), hasValue && percent(values[node])]
      .filter(Boolean)
      .join(" · ");
    const own = tags.filter((tag) => tag.node === node && tag.text);
    const rows = [...(heading ? [{ kind: hasValue ? "value" : "plain", text: heading }] : []), ...own];
    if (rows.length === 0) return null;
    const [width, height] = [0.58 * size * Math.max(...rows.map((row) => row.text.length)), 1.15 * size * rows.length];
    const gap = radiusOf(scene, values[node]) + (scene.isDetailed ? 13 : tags.some((tag) => tag.node === node) ? 8 : 4);
    const box = bestBox(scene, node, [width, height], gap, taken, needed.includes(node) || scene.isDiagram);
    if (!box) return null;
    taken.push(box);
    return rows.map(({ kind, text }, at) => (
      <text
        key={`${node} ${kind}`}
        class={`label ${kind}`}
        x={(box[0] + box[2]) / 2}
        y={box[1] + size * (0.9 + 1.15 * at)}
        font-size={at > 0 ? Math.max(11.5, 0.85 * size) : size}
      >
        {text}
      </text>
    ));
  });
  return <g>{labels.flat()}</g>;
}

/** Above, below, right or left of a node. Null if every side overlaps another label and this one can be spared. */
function bestBox(
  scene: Scene,
  node: number,
  [width, height]: Point,
  gap: number,
  taken: Box[],
  isNeeded: boolean,
): Box | null {
  const [x, y] = scene.points[node];
  const corners: Point[] = [
    [x - width / 2, y - gap - height],
    [x - width / 2, y + gap],
    [x + gap, y - height / 2],
    [x - gap - width, y - height / 2],
  ];
  // Points along the node's own pipes stand for the pipes.
  const reach = [0, 0.5, 1].map((share) => gap + share * height);
  const isCrowded = scene.visible.length > 3 * FEW;
  const ownPipes = (isCrowded ? [] : scene.lines).flatMap(({ from, to, points }) => {
    if (from !== node && to !== node) return [];
    return reach.map((offset) => along(points, from === node ? offset : lengthOf(points) - offset).at);
  });
  const neighbours = isCrowded
    ? []
    : scene.visible
        .map((other) => scene.points[other])
        .filter((point) => distance(point, [x, y]) < gap + width + height);
  const scored = corners.map(([left, top]) => {
    const box: Box = [left, top, left + width, top + height];
    const covers = ([atX, atY]: Point, radius = 0): boolean =>
      atX + radius > left - 4 && atX - radius < box[2] + 4 && atY + radius > top - 3 && atY - radius < box[3] + 3;
    const onNodes = neighbours.filter((point) => covers(point, scene.isDetailed ? scene.radius : 0)).length;
    const overlaps = taken.some((other) => other[0] < box[2] && other[2] > left && other[1] < box[3] && other[3] > top);
    const isOutside = left < 0 || top < 0 || box[2] > scene.width || box[3] > scene.height;
    return {
      box,
      overlaps,
      cost: 100 * +overlaps + 20 * +isOutside + 3 * onNodes + ownPipes.filter((point) => covers(point)).length,
    };
  });
  const [best] = scored.toSorted((first, second) => first.cost - second.cost);
  return best.overlaps && !isNeeded ? null : best.box;
}
