// What pressing a node or a pipe does, whether by pointer or by keyboard.

import { signal } from "@preact/signals";
import { edit, epanet, nodes } from "../../../state/document/document.js";
import { redraw } from "../../../state/document/drawing.js";
import { addNode, changeNode } from "../../../state/document/edits.js";
import { toggleSensor } from "../../../state/document/sensing.js";
import { type Tool, nodePicker, picksPipes, selection, shows, tool } from "../../../state/view/view.js";
import type { Point } from "../geometry.js";
import { type Scene, nodeAt, toWorld } from "../scene.js";
import { holdView } from "./useHeldLens.js";

const KEY_DIRECTIONS: Record<string, Point | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** Whether the delay box takes focus when it appears. After a touch it does not, or a keyboard would cover the map. */
export const focusesDelay = signal(true);

/** An imported network's nodes stay at their own coordinates. */
export function canMoveNodes(): boolean {
  return shows("drawing") && !epanet.peek();
}

export function keyDirection(event: KeyboardEvent): Point | undefined {
  return KEY_DIRECTIONS[event.key];
}

/** A tool that leaves pipes alone drops even one that was selected before. */
export function chooseTool(chosen: Tool): void {
  tool.value = chosen;
  if (!picksPipes.peek()) selection.value = { node: selection.peek().node };
}

export function toggleSensorInPlace(id: string): void {
  holdView();
  toggleSensor(id);
}

export function activateNode(id: string): void {
  const pick = nodePicker.peek();
  if (pick) return pick(id);
  if (tool.peek() === "sensor") toggleSensorInPlace(id);
  selection.value = { node: id };
}

export function activatePipe(pipe: number): void {
  if (!picksPipes.peek()) return;
  focusesDelay.value = true;
  selection.value = { pipe };
}

export function moveNode(node: number, [x, y]: Point): void {
  const { id } = nodes.peek()[node];
  edit(changeNode(id, { x: Math.round(x * 10) / 10, y: Math.round(y * 10) / 10 }), `move ${id}`);
}

export function onNodeKey(event: KeyboardEvent, node: number, scene: Scene): void {
  const direction = keyDirection(event);
  if (event.key === "Delete" || event.key === "Backspace") selection.value = { node: nodes.peek()[node].id };
  if (!direction || !canMoveNodes()) return;
  event.preventDefault();
  event.stopPropagation();
  const [[x, y], stride] = [scene.points[node], event.shiftKey ? 50 : 12];
  moveNode(node, toWorld(scene.lens, [x + stride * direction[0], y + stride * direction[1]]));
}

/** Adds a node at the first free place in view, zigzagging from the left. */
export function addNodeAnywhere(scene: Scene): void {
  const across = Math.max(2, Math.floor(scene.width / 150));
  const place = (at: number): Point => [
    (scene.width * ((at % across) + 0.6)) / (across + 0.2),
    scene.height * ([0.5, 0.3, 0.7][(at + Math.floor(at / across)) % 3] + 0.03 * Math.floor(at / (3 * across))),
  ];
  let at = 0;
  while (at < 200 && nodeAt(scene, place(at), scene.radius) !== undefined) at++;
  redraw(addNode(...toWorld(scene.lens, place(at))), { select: () => ({ node: nodes.peek().at(-1)?.id }) });
}
