// Places nodes that have no coordinates, with the water flowing from left to right.

import { type SimulationNodeDatum, forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";
import type { Node, Pipe } from "../engine/types.js";
import { expose } from "./expose.js";

/** The length of a pipe, in the units of a drawn network. */
const SPACING = 150;
/** Larger networks are meshes, which read better without a direction imposed on them. */
const MOST_LAYERED = 40;

type Link = [from: number, to: number];

/** The most pipes on any path to each node. A loop is cut where the search meets it. */
function depths(count: number, links: Link[]): number[] {
  const outflows: number[][] = Array.from({ length: count }, () => []);
  const waiting = Array.from({ length: count }, () => 0);
  for (const [from, to] of links) {
    outflows[from].push(to);
    waiting[to]++;
  }
  const depth = waiting.map(() => 0);
  const queue = [...depth.keys()].filter((node) => waiting[node] === 0);
  for (let next = 0; next < count; next++) {
    if (next === queue.length) waiting[queue[queue.push(waiting.findIndex((left) => left > 0)) - 1]] = 0;
    for (const to of outflows[queue[next]].filter((node) => waiting[node] > 0)) {
      depth[to] = Math.max(depth[to], depth[queue[next]] + 1);
      if (--waiting[to] === 0) queue.push(to);
    }
  }
  return depth;
}

/** The unit of a network that has some coordinates: their median pipe, over the spacing. */
function unitOf(nodes: Node[], links: Link[]): number {
  const length = ([from, to]: Link): number =>
    Math.hypot((nodes[from].x ?? NaN) - (nodes[to].x ?? NaN), (nodes[from].y ?? NaN) - (nodes[to].y ?? NaN));
  const lengths = links.map(length).filter((known) => known > 0);
  return (lengths.toSorted((first, second) => first - second)[lengths.length >> 1] ?? SPACING) / SPACING;
}

/** Gives every node coordinates, and keeps those that it has. The result depends on the input alone. */
function place(nodes: Node[], pipes: Pipe[]): Node[] {
  const indexOf = new Map(nodes.map((node, at) => [node.id, at]));
  const links = pipes
    .map(({ from, to }): Link => [indexOf.get(from) ?? 0, indexOf.get(to) ?? 0])
    .filter(([from, to]) => from !== to);
  const [depth, unit] = [depths(nodes.length, links), unitOf(nodes, links)];
  const anchor = nodes.find((node) => node.x !== undefined && node.y !== undefined);
  const points = nodes.map(({ x, y }, at): SimulationNodeDatum => {
    if (x !== undefined && y !== undefined) return { fx: x / unit, fy: y / unit };
    // The golden angle scatters the nodes, so that none starts on a line through two others.
    const scatter = SPACING * Math.sin(2.4 * at);
    return { x: (anchor?.x ?? 0) / unit + (anchor ? 0 : SPACING * depth[at]), y: (anchor?.y ?? 0) / unit + scatter };
  });
  const simulation = forceSimulation(points).stop();
  simulation.force("pipes", forceLink(links.map(([source, target]) => ({ source, target }))).distance(SPACING));
  if (!anchor && nodes.length <= MOST_LAYERED) {
    simulation.force("apart", forceManyBody().strength(-1500));
    simulation
      .force("flow", forceX((_, at) => 0.7 * SPACING * depth[at]).strength(0.5))
      .force("level", forceY().strength(0.04));
  } else {
    simulation.force(
      "apart",
      forceManyBody()
        .strength(-300)
        .distanceMax((anchor ? 2 : 30) * SPACING),
    );
  }
  const ticks = Math.max(20, Math.min(300, Math.round(400_000 / nodes.length)));
  simulation.alphaDecay(1 - 0.001 ** (1 / ticks)).tick(ticks);
  return nodes.map((node, at) => {
    const { x = 0, y = 0, fx } = points[at];
    return fx === undefined ? { ...node, x: Math.round(x) * unit, y: Math.round(y) * unit } : node;
  });
}

const api = { place };

export type LayoutApi = typeof api;
expose(api);
