// The pipes and nodes on a canvas, when too many are in view for SVG to keep up.

import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { probabilities } from "../../state/answer.js";
import { theme } from "../../state/theme.js";
import { colourOf } from "../common/colour.js";
import type { Point } from "./geometry.js";
import { type Scene, arrowhead, radiusOf } from "./scene.js";
import { lineKind, shading } from "./shading.js";

/** A node below this probability is a plain dot, drawn with all the others at once. */
const FAINT = 0.002;

export function NetworkCanvas({ scene }: { scene: Scene }): JSX.Element {
  const ref = useRef<HTMLCanvasElement>(null);
  const [{ values }, seen] = [shading.value, probabilities.value];
  useLayoutEffect(() => {
    const context = ref.current?.getContext("2d");
    if (context) paint(context, scene, values, seen);
  }, [scene, values, seen, theme.value]);
  const [width, height] = [scene.width, scene.height].map((length) => Math.round(length * devicePixelRatio));
  return <canvas ref={ref} width={width} height={height} />;
}

function paint(
  context: CanvasRenderingContext2D,
  scene: Scene,
  values: ArrayLike<number>,
  seen: ArrayLike<number>,
): void {
  const style = getComputedStyle(document.documentElement);
  const trace = (points: Point[]): void =>
    points.forEach(([x, y], at) => (at ? context.lineTo(x, y) : context.moveTo(x, y)));
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.clearRect(0, 0, scene.width, scene.height);
  // Lines of one pixel take a much faster path through a software renderer than any wider ones.
  context.lineWidth = 1;

  for (const kind of ["still", "unseen", "seen"] as const) {
    const lines = scene.lines.filter((line) => lineKind(line, seen) === kind);
    context.strokeStyle = context.fillStyle = style.getPropertyValue(kind === "seen" ? "--pipe" : "--pipe-unseen");
    context.beginPath();
    for (const line of lines) trace(line.points);
    context.stroke();
    for (const corners of kind === "still" ? [] : lines.map((line) => arrowhead(scene, line))) {
      if (corners.length === 0) continue;
      context.beginPath();
      trace(corners);
      context.fill();
    }
    const dots =
      kind === "still"
        ? []
        : scene.visible.filter((node) => (kind === "seen" ? values[node] < FAINT : Number.isNaN(values[node])));
    const half = radiusOf(scene, kind === "seen" ? 0 : NaN) * 0.8;
    for (const node of dots)
      context.fillRect(scene.points[node][0] - half, scene.points[node][1] - half, 2 * half, 2 * half);
  }

  context.strokeStyle = style.getPropertyValue("--pipe");
  for (const node of scene.visible
    .filter((at) => values[at] >= FAINT)
    .toSorted((first, second) => values[first] - values[second])) {
    context.fillStyle = colourOf(values[node]);
    context.beginPath();
    context.arc(...scene.points[node], radiusOf(scene, values[node]), 0, 2 * Math.PI);
    context.fill();
    context.stroke();
  }
}
