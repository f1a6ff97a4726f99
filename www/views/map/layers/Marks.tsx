// What is drawn around the network: twins, sensors, the selection and labels.

import type { JSX } from "preact";
import { chanceOf, isAlarm, posterior } from "../../../state/answer/answer.js";
import { nodeIndex, nodes, sensors } from "../../../state/document/document.js";
import { highlighted, isWorkspace, mystery, selectedNode, selectedPipe, shownTruth } from "../../../state/view/view.js";
import { colourOf } from "../../common/colour.js";
import { percent } from "../../common/format.js";
import { Labels } from "./Labels.js";
import { type Tag, overlay, toolTags } from "../overlay.js";
import { type Scene, pathOf, radiusOf } from "../scene.js";
import { alarmedNodes, shading } from "../shading.js";

/** On a map, twins are outlined if they are selected, or at least this likely and among the first few groups. */
const [OUTLINED, MOST_OUTLINED] = [0.1, 12];

const MOST_RINGED = 300;

export function credibleSet(): number[] {
  return isAlarm.value && shading.value.isSources ? (posterior.value?.credible_set ?? []) : [];
}

export function outlinedGroups(scene: Scene): number[][] {
  const groups = shading.value.isSources ? (posterior.value?.groups ?? []) : [];
  const isShown = (group: (typeof groups)[number], at: number): boolean =>
    group.nodes.length > 1 &&
    (scene.isDiagram ||
      (chanceOf(group) >= OUTLINED && at < MOST_OUTLINED) ||
      group.nodes.includes(selectedNode.value ?? -1));
  return groups.filter(isShown).map((group) => group.nodes);
}

/** On a map, the verdict may name twins whose own shares are too small to be labelled. */
function leadingTwins(scene: Scene): Tag[] {
  const group = posterior.value?.groups[posterior.value.ranking[0]];
  if (scene.isDetailed || !shading.value.isSources || !group || group.nodes.length < 2 || chanceOf(group) < OUTLINED)
    return [];
  return [{ node: group.nodes[0], kind: "twins", text: `${group.nodes.length} twins · ${percent(chanceOf(group))}` }];
}

/** A band round each group of twins, along the pipes that join them. It lies under the network. */
export function Twins({ scene }: { scene: Scene }): JSX.Element {
  const width = scene.isDetailed ? 2 * scene.radius + 24 : 2 * scene.radius + 16;
  return (
    <g class="twins">
      {outlinedGroups(scene).map((group) => {
        const members = new Set(group);
        const joins = scene.lines
          .filter((line) => members.has(line.from) && members.has(line.to))
          .map((line) => pathOf(line.points));
        const path = [...joins, ...group.map((node) => `${pathOf([scene.points[node]])}h0.1`)].join("");
        return (
          <g key={group[0]}>
            <path class="edge" d={path} stroke-width={width + 2.5} />
            <path class="inside" d={path} stroke-width={width} />
          </g>
        );
      })}
    </g>
  );
}

/** Where the nodes are in classes, the pipes between them take the lesser colour. This too lies under the network. */
export function Plume({ scene }: { scene: Scene }): JSX.Element {
  const { values, classes = [] } = shading.value;
  return (
    <g class="plume" stroke-width={Math.min(20, 3 * scene.radius + 3)}>
      {classes
        .filter(({ value }) => value > 0)
        .toReversed()
        .map(({ value }) => (
          <path
            key={value}
            stroke={colourOf(value)}
            d={scene.lines
              .filter(({ from, to }) => Math.abs(Math.min(values[from], values[to]) - value) < 1e-6)
              .map((line) => pathOf(line.points))
              .join("")}
          />
        ))}
    </g>
  );
}

export function Marks({ scene }: { scene: Scene }): JSX.Element {
  const { sizes, pouring } = shading.value;
  const find = (id: string): number => nodeIndex.value.get(id) ?? 0;
  const sources = pouring ?? highlighted.value?.sources.map((source) => source.nodes[0]) ?? [];
  const tags: Tag[] = [
    ...[...new Set(shownTruth.value?.map((spill) => spill.node))].map((id): Tag => ({
      node: find(id),
      kind: "truth",
      text: "★ true source",
    })),
    ...sources
      .filter((node) => node < scene.points.length)
      .map((node): Tag => ({ node, kind: "pours", text: "pours" })),
    ...(mystery.value?.tags ??
      sensors.value.map((sensor): Tag => ({
        node: find(sensor.node),
        kind: "sensor",
        text:
          isWorkspace.value && alarmedNodes.value.includes(find(sensor.node))
            ? "alarm"
            : scene.isDetailed
              ? "sensor"
              : "",
      }))),
    ...leadingTwins(scene),
    ...(overlay.value.tags ?? toolTags.value).filter(({ node }) => node < scene.points.length),
  ];
  const around = (node: number, gap: number): [x: number, y: number, radius: number] => [
    ...scene.points[node],
    radiusOf(scene, sizes[node]) + gap,
  ];
  const ruledOut = scene.visible.filter((node) => nodes.value[node].candidate === false);
  const line =
    selectedPipe.value === undefined ? undefined : scene.lines.find(({ pipe }) => pipe === selectedPipe.value);
  const selected = selectedNode.value === undefined ? undefined : around(selectedNode.value, scene.isDetailed ? 9 : 8);
  return (
    <g class="marks">
      {line && <path class="selected-pipe screen-only" d={pathOf(line.points)} />}
      {selected && <circle class="selected screen-only" cx={selected[0]} cy={selected[1]} r={selected[2]} />}
      {credibleSet()
        .slice(0, MOST_RINGED)
        .map((node) => around(node, 2.5))
        .map(([x, y, radius], at) => (
          <circle key={at} class="credible" cx={x} cy={y} r={radius} />
        ))}
      {tags.map(({ node, kind }) => {
        const [x, y, radius] = around(node, kind === "pours" ? 7 : 4.5);
        if (kind === "twins" || kind === "sees" || kind === "parts") return null;
        if (kind !== "sensor" && kind !== "proposed")
          return <circle key={kind + node} class={`ring ${kind}`} cx={x} cy={y} r={radius} />;
        return (
          <rect
            key={kind + node}
            class={`ring ${kind}${!scene.isDetailed && alarmedNodes.value.includes(node) ? " alarmed" : ""}`}
            x={x - radius}
            y={y - radius}
            width={2 * radius}
            height={2 * radius}
            rx={radius / 3}
          />
        );
      })}
      <path
        class="ruled-out"
        d={ruledOut
          .map((node) => around(node, 2))
          .map(([x, y, reach]) =>
            pathOf([
              [x - 0.8 * reach, y + 0.8 * reach],
              [x + 0.8 * reach, y - 0.8 * reach],
            ]),
          )
          .join("")}
      />
      <Labels scene={scene} tags={tags} />
    </g>
  );
}
