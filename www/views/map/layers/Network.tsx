// The pipes and nodes in SVG, for as long as few enough are in view.

import type { JSX } from "preact";
import { useMemo } from "preact/hooks";

import { method, nodes, pipes, sensors } from "../../../state/document/document.js";
import { isWorkspace, picksPipes, selectedNode, selectedPipe } from "../../../state/view/view.js";
import { colourOf, inkOn } from "../../common/colour.js";
import { percent } from "../../common/format.js";
import { activateNode, activatePipe, onNodeKey } from "../input/actions.js";
import type { Line } from "../geometry.js";
import { type Scene, arrowhead, delayPoint, pathOf, radiusOf } from "../scene.js";
import { coverage, isPlainDiagram, lineKind, shading } from "../shading.js";

/** More stops than this would make the map a trap for the Tab key. Larger networks are reached by "Find node". */
const MOST_FOCUSABLE = 40;

/** Whether a node's name is written inside it. */
export function holdsName(scene: Scene, id: string): boolean {
  return scene.isDetailed && id.length <= (scene.radius > 20 ? 4 : 3);
}

function onPress(action: () => void): (event: KeyboardEvent) => void {
  return (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    action();
  };
}

export function Network({ scene }: { scene: Scene }): JSX.Element {
  const { values, strengths, sizes } = shading.value;

  const paths = useMemo(() => {
    return (["still", "unseen", "seen"] as const).map((kind) => {
      const lines = scene.lines.filter((line) => lineKind(line, coverage.value) === kind);
      return (
        <g key={kind} class={`pipes ${kind}`}>
          <path
            class="line"
            stroke-width={scene.isDetailed ? 2.2 : kind === "seen" ? 1.8 : 1}
            d={lines.map((line) => pathOf(line.points)).join("")}
          />
          {kind !== "still" && <path class="arrow" d={lines.map((line) => pathOf(arrowhead(scene, line))).join("")} />}
        </g>
      );
    });
  }, [scene, coverage.value]);
  const isFocusable = nodes.value.length <= MOST_FOCUSABLE;

  // On a map, a change too small to see redraws nothing.
  const rounded = (value: number): number => (isFocusable ? value : Math.round(200 * value) / 200) || 0;
  const hasDelays =
    (scene.isDetailed || isFocusable) && (!isWorkspace.value || picksPipes.value || method.value !== "dilution");
  const height = (node: number): number => +(values[node] >= 0) + +(!isFocusable && strengths[node] > 0.02);
  // On a map the likeliest nodes are drawn last. A diagram keeps its order, which is also that of the Tab key.
  const order = scene.isDiagram
    ? scene.visible
    : scene.visible.toSorted((first, second) => height(first) - height(second));
  return (
    <g>
      {paths}
      {order.map((node) => (
        <NodeShape
          key={node}
          scene={scene}
          node={node}
          isUnseen={Number.isNaN(values[node])}
          strength={rounded(strengths[node])}
          size={rounded(sizes[node])}
          isFocusable={isFocusable}
        />
      ))}
      {scene.lines.map(
        (line) =>
          line.pipe !== undefined && hasDelays && <Delay key={line.pipe} scene={scene} line={line} pipe={line.pipe} />,
      )}
    </g>
  );
}

interface ShapeProps {
  scene: Scene;
  node: number;
  isUnseen: boolean;
  strength: number;
  size: number;
  isFocusable: boolean;
}

/** A node's value in words. */
function spoken(node: number): string {
  const { values, classes } = shading.value;
  if (Number.isNaN(values[node])) return isPlainDiagram.value ? "no probability yet" : "no sensor can see it";
  return classes?.find(({ value }) => Math.abs(value - values[node]) < 1e-6)?.label ?? percent(values[node]);
}

function NodeShape({ scene, node, isUnseen, strength, size, isFocusable }: ShapeProps): JSX.Element {
  const { id, kind, candidate } = nodes.value[node];
  const [[x, y], radius] = [scene.points[node], radiusOf(scene, isUnseen ? NaN : size)];
  const look = {
    class: `body ${isUnseen ? "unseen" : "seen"}${scene.isDetailed ? " large" : ""}`,
    fill: isUnseen ? undefined : colourOf(strength),
  };
  const state = [
    isFocusable && spoken(node),
    isFocusable && sensors.value.some((sensor) => sensor.node === id) && "has a sensor",
    candidate === false && "ruled out",
  ];
  const control = isFocusable && {
    tabindex: 0,
    role: "button" as const,
    "aria-label": `Node ${id}: ${state.filter(Boolean).join(", ")}`,
    "aria-pressed": selectedNode.value === node,
    onKeyDown: (event: KeyboardEvent) => [onPress(() => activateNode(id))(event), onNodeKey(event, node, scene)],
  };
  return (
    <g class="node" data-id={id} transform={`translate(${x.toFixed(1)} ${y.toFixed(1)})`} {...control}>
      {kind ? (
        <rect
          x={-radius}
          y={-radius}
          width={2 * radius}
          height={2 * radius}
          rx={kind === "tank" ? radius / 2.5 : 0}
          {...look}
        />
      ) : (
        <circle r={radius} {...look} />
      )}
      {holdsName(scene, id) && (
        <text
          class={isUnseen ? "name unseen" : "name"}
          y={0.28 * radius}
          font-size={radius * (id.length > 2 ? 0.68 : 0.82)}
          fill={isUnseen ? undefined : inkOn(strength)}
        >
          {id}
        </text>
      )}
    </g>
  );
}

function Delay({ scene, line, pipe }: { scene: Scene; line: Line; pipe: number }): JSX.Element | null {
  const { from, to, delay } = pipes.value[pipe];
  const [[x, y], size] = [delayPoint(line), Math.max(11, 0.5 * scene.radius)];
  const width = size * (1 + 0.6 * String(delay).length);
  if (arrowhead(scene, line).length === 0 && nodes.value.length > MOST_FOCUSABLE) return null;
  const control = nodes.value.length <= MOST_FOCUSABLE &&
    (picksPipes.value || !isWorkspace.value) && {
      tabindex: 0,
      role: "button" as const,
      "aria-label": `Pipe from ${from} to ${to}, delay ${delay}`,
      "aria-pressed": selectedPipe.value === pipe,
      onKeyDown: onPress(() => activatePipe(pipe)),
    };
  // On a map the delay is there for the keyboard, and shows only when it has focus.
  return (
    <g
      class={scene.isDetailed ? "delay" : "delay quiet screen-only"}
      data-pipe={pipe}
      transform={`translate(${x.toFixed(1)} ${y.toFixed(1)})`}
      {...control}
    >
      <rect x={-width / 2} y={-0.75 * size} width={width} height={1.5 * size} rx={0.45 * size} />
      <text y={0.35 * size} font-size={size}>
        {delay}
      </text>
    </g>
  );
}
