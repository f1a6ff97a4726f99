// What is drawn around the network: twins, sensors, the selection, labels and the key.

import type { JSX } from "preact";
import { chanceOf, isAlarm, outlook, posterior } from "../../state/answer/answer.js";
import { nodeIndex, nodes, sensors, truth } from "../../state/document/document.js";
import { highlighted, mystery, panel, selectedNode, selectedPipe } from "../../state/view/view.js";
import { LEGEND_WIDTH, Legend } from "../common/Legend.js";
import { percent } from "../common/format.js";
import { Labels, type Tag } from "./Labels.js";
import { type Scene, pathOf, radiusOf } from "./scene.js";
import { isPlainDiagram, shading } from "./shading.js";

/** On a map, twins are outlined if they are selected, or at least this likely and among the first few groups. */
const [OUTLINED, MOST_OUTLINED] = [0.1, 12];

const MOST_RINGED = 300;

function credibleSet(): number[] {
  return isAlarm.value && !shading.value.pouring ? (posterior.value?.credible_set ?? []) : [];
}

function outlinedGroups(scene: Scene): number[][] {
  const groups = shading.value.pouring ? [] : (posterior.value?.groups ?? []);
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
  if (scene.isDetailed || shading.value.pouring || !group || group.nodes.length < 2 || chanceOf(group) < OUTLINED)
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

export function Marks({ scene }: { scene: Scene }): JSX.Element {
  const { values, pouring } = shading.value;
  const find = (id: string): number => nodeIndex.value.get(id) ?? 0;
  const sources = pouring ?? highlighted.value?.sources.map((source) => source.nodes[0]) ?? [];
  const samples = panel.value === "sample" && typeof outlook.value === "object" ? (outlook.value?.samples ?? []) : [];
  const tags: Tag[] = [
    ...[...new Set(truth.value?.map((spill) => spill.node))].map((id): Tag => ({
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
        text: scene.isDetailed ? "sensor" : "",
      }))),
    ...leadingTwins(scene),
    ...samples.map(({ node }, crew): Tag => ({ node, kind: "sample", text: `crew ${crew + 1}` })),
  ];
  const around = (node: number, gap: number): [x: number, y: number, radius: number] => [
    ...scene.points[node],
    radiusOf(scene, values[node]) + gap,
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
        if (kind === "twins") return null;
        if (kind !== "sensor") return <circle key={kind + node} class={`ring ${kind}`} cx={x} cy={y} r={radius} />;
        return (
          <rect
            key={kind + node}
            class="ring sensor"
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

export function Key({ scene, top }: { scene: Scene; top: number }): JSX.Element | null {
  if (sensors.value.length === 0 || (isPlainDiagram.value && !shading.value.pouring)) return null;
  const { title, values } = shading.value;
  const hasUnseen = scene.visible.some((node) => Number.isNaN(values[node]));
  const entries = [
    ...(credibleSet().length > 0
      ? [{ text: "the 95% set", shape: <circle class="credible" cx={8} cy={-4} r={5} /> }]
      : []),
    ...(!scene.isDetailed && sensors.value.length > 0
      ? [{ text: "sensor", shape: <rect class="ring sensor" x={3} y={-9} width={10} height={10} rx={2} /> }]
      : []),
    ...(hasUnseen
      ? [{ text: "no sensor sees it", shape: <circle class="body unseen large" cx={8} cy={-4} r={5} /> }]
      : []),
    ...(outlinedGroups(scene).length > 0
      ? [{ text: "twins: look alike", shape: <rect class="twins-key" y={-10} width={17} height={12} rx={6} /> }]
      : []),
  ];
  return (
    <g class="marks" transform={`translate(14 ${top + 6})`}>
      <rect class="backing" x={-8} y={-5} width={LEGEND_WIDTH + (entries.length > 0 ? 154 : 16)} height={49} rx={6} />
      <Legend title={title} x={0} y={0} />
      {entries.map(({ text, shape }, at) => (
        <g
          key={text}
          transform={`translate(${LEGEND_WIDTH + 18} ${24 + Math.min(15, 36 / (entries.length - 1)) * (at - (entries.length - 1) / 2)})`}
        >
          {shape}
          <text class="tick" x={23}>
            {text}
          </text>
        </g>
      ))}
    </g>
  );
}
