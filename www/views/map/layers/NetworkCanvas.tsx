// The pipes and nodes on canvases, when too many are in view for SVG to keep up. A new answer repaints only the top one.

import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { work } from "../../../state/document/document.js";
import { theme } from "../../../state/view/theme.js";
import { colourOf } from "../../common/colour.js";
import type { Point } from "../geometry.js";
import { type Scene, arrowhead, radiusOf } from "../scene.js";
import { coverage, lineKind, shading } from "../shading.js";

/** A node with a colour weaker than this stays the plain dot of the lower canvas. */
const FAINT = 0.01;

type Paint = (context: CanvasRenderingContext2D) => void;
type Inks = Record<"seen" | "unseen", string>;

/** The pipes' colours from the style sheet. Reading them makes the browser restyle, so ask before a large network is on show. */
export function useInks(): Inks {
  return useMemo(() => {
    const style = getComputedStyle(document.documentElement);
    return { seen: style.getPropertyValue("--pipe"), unseen: style.getPropertyValue("--pipe-unseen") };
  }, [theme.value]);
}

export function NetworkCanvas({ scene, inks }: { scene: Scene; inks: Inks }): JSX.Element {
  const [{ strengths, sizes }, seen] = [shading.value, coverage.value];
  const pipes = useMemo((): Paint => (context) => paintPipes(context, scene, seen, inks), [scene, seen, inks]);
  const suspects = useMemo(
    (): Paint => (context) => paintSuspects(context, scene, strengths, sizes, inks),
    [scene, strengths, inks],
  );
  return (
    <>
      <Layer scene={scene} paint={pipes} isSlow />
      <Layer scene={scene} paint={suspects} />
    </>
  );
}

function Layer({ scene, paint, isSlow }: { scene: Scene; paint: Paint; isSlow?: boolean }): JSX.Element {
  const ref = useRef<HTMLCanvasElement>(null);
  const painted = useRef<{ work: string; scene: Scene }>(null);
  useLayoutEffect(() => {
    const repaint = (): void => {
      const context = ref.current?.getContext("2d");
      if (!context) return;
      // Setting the size also clears the picture.
      context.canvas.width = Math.round(scene.width * devicePixelRatio);
      context.canvas.height = Math.round(scene.height * devicePixelRatio);
      context.scale(devicePixelRatio, devicePixelRatio);
      paint(context);
      painted.current = { work: work.peek(), scene };
    };
    // A new case, answer or size gives the page enough to do in one frame. A pan or a zoom cannot wait.
    const last = painted.current?.work === work.peek() ? painted.current.scene : scene;
    const hasMoved = last !== scene && last.width === scene.width && last.height === scene.height;
    return (isSlow || !painted.current) && !hasMoved ? afterFrame(repaint) : repaint();
  }, [paint]);
  return <canvas ref={ref} />;
}

/** Runs a job once the next frame is drawn. Returns a way to call it off. */
function afterFrame(job: () => void): () => void {
  let timer: number | undefined;
  const frame = requestAnimationFrame(() => (timer = window.setTimeout(job)));
  return () => {
    cancelAnimationFrame(frame);
    clearTimeout(timer);
  };
}

function paintPipes(context: CanvasRenderingContext2D, scene: Scene, seen: string, inks: Inks): void {
  const trace = (points: Point[]): void =>
    points.forEach((point, at) => context[at ? "lineTo" : "moveTo"](point[0], point[1]));
  for (const kind of ["still", "unseen", "seen"] as const) {
    const lines = scene.lines.filter((line) => lineKind(line, seen) === kind);
    context.strokeStyle = context.fillStyle = inks[kind === "seen" ? kind : "unseen"];
    context.beginPath();
    for (const line of lines) trace(line.points);
    context.stroke();
    if (kind === "still") continue;
    for (const corners of lines.map((line) => arrowhead(scene, line)).filter((found) => found.length > 0)) {
      context.beginPath();
      trace(corners);
      context.fill();
    }
    const half = 0.7 * radiusOf(scene, kind === "seen" ? 0 : NaN);
    for (const node of scene.visible.filter((at) => (seen[at] === "1") === (kind === "seen"))) {
      context.fillRect(scene.points[node][0] - half, scene.points[node][1] - half, 2 * half, 2 * half);
    }
  }
}

function paintSuspects(
  context: CanvasRenderingContext2D,
  scene: Scene,
  values: ArrayLike<number>,
  sizes: ArrayLike<number>,
  inks: Inks,
): void {
  context.strokeStyle = inks.seen;
  for (const node of scene.visible
    .filter((at) => values[at] >= FAINT)
    .toSorted((first, second) => values[first] - values[second])) {
    context.fillStyle = colourOf(values[node]);
    context.beginPath();
    context.arc(...scene.points[node], radiusOf(scene, sizes[node]), 0, 2 * Math.PI);
    context.fill();
    // A plume's thousands of outlines would be slow, and hide its colours.
    if (shading.peek().isSources) context.stroke();
  }
}
