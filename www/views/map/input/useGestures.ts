// Clicks and drags on the map, by mouse, pen or finger. Each gesture is one undo step.

import { useRef, useState } from "preact/hooks";
import { endGesture, nodes } from "../../../state/document/document.js";
import { connect, redraw } from "../../../state/document/drawing.js";
import { addNode } from "../../../state/document/edits.js";
import { nodePicker, picksPipes, selection, tool } from "../../../state/view/view.js";
import { activateNode, canMoveNodes, focusesDelay, moveNode } from "./actions.js";
import { type Point, distance } from "../geometry.js";
import { type Scene, nodeAt, pipeAt, toWorld } from "../scene.js";

/** How far a pointer may miss its target, or stray during a click. */
const SLACK = { mouse: 6, touch: 14 };
/** The Sensor tool has only nodes to aim at, so it takes the nearest from much further off. */
const SENSOR_REACH = 48;

interface Press {
  pointer: number;
  start: Point;
  /** What was under the pointer when it went down. A new verdict may shift the map before it comes up. */
  node?: number;
  pipe?: number;
  /** From the pointer to the node's centre, so that the node does not jump when grabbed. */
  grip: Point;
  hasMoved: boolean;
}

function pointIn(element: EventTarget | null, { clientX, clientY }: { clientX: number; clientY: number }): Point {
  const { left, top } = (element as Element).getBoundingClientRect();
  return [clientX - left, clientY - top];
}

function aimedNode(scene: Scene, point: Point, slack: number): number | undefined {
  return nodeAt(scene, point, tool.peek() === "sensor" || nodePicker.peek() ? SENSOR_REACH : slack);
}

function dragsNodes(): boolean {
  return tool.peek() === "draw" || (tool.peek() === "move" && canMoveNodes());
}

/** Whether this press starts on a node that a drag would move or draw from. */
export function claimsPress(scene: Scene, event: MouseEvent | TouchEvent): boolean {
  if ("touches" in event && event.touches.length > 1) return false;
  const [pointer, slack] = "touches" in event ? [event.touches[0], SLACK.touch] : [event, SLACK.mouse];
  return dragsNodes() && nodeAt(scene, pointIn(event.currentTarget, pointer), slack) !== undefined;
}

/** Otherwise a quick drag ends in a fling, and the next tap only stops that. */
function onTouchMove(event: TouchEvent): void {
  event.preventDefault();
}

export interface Gestures {
  handlers: Record<
    "onPointerDown" | "onPointerMove" | "onPointerUp" | "onPointerCancel",
    (event: PointerEvent) => void
  > & { onTouchMove(event: TouchEvent): void };
  /** The pipe being drawn. */
  band: Point[] | null;
}

export function useGestures(scene: Scene): Gestures {
  const press = useRef<Press | null>(null);
  const [band, setBand] = useState<Point[] | null>(null);
  const read = (event: PointerEvent): [Point, number] => [
    pointIn(event.currentTarget, event),
    SLACK[event.pointerType === "touch" ? "touch" : "mouse"],
  ];
  const idOf = (node: number): string => nodes.peek()[node].id;

  function finish(): void {
    press.current = null;
    setBand(null);
    endGesture();
  }

  function onPointerDown(event: PointerEvent): void {
    // A second finger makes it a pinch.
    if (!event.isPrimary || event.button !== 0) return finish();
    const [start, slack] = read(event);
    const node = aimedNode(scene, start, slack);
    const centre = node === undefined ? start : scene.points[node];
    press.current = {
      pointer: event.pointerId,
      start,
      node,
      pipe: picksPipes.peek() ? pipeAt(scene, start, slack) : undefined,
      grip: [centre[0] - start[0], centre[1] - start[1]],
      hasMoved: false,
    };
    focusesDelay.value = event.pointerType !== "touch";
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
  }

  function onPointerMove(event: PointerEvent): void {
    const [[point, slack], held] = [read(event), press.current];
    if (held?.pointer !== event.pointerId) {
      const [layers, over] = [event.currentTarget as HTMLElement, aimedNode(scene, point, slack)];
      layers.dataset.over = over === undefined ? "" : "node";
      layers.title = over === undefined || scene.isDetailed ? "" : idOf(over);
      return;
    }
    held.hasMoved ||= distance(held.start, point) > slack;
    if (!held.hasMoved || held.node === undefined || !dragsNodes()) return;
    if (tool.peek() === "draw")
      setBand([scene.points[held.node], scene.points[nodeAt(scene, point, slack) ?? -1] ?? point]);
    else moveNode(held.node, toWorld(scene.lens, [point[0] + held.grip[0], point[1] + held.grip[1]]));
  }

  function onPointerUp(event: PointerEvent): void {
    const [[point, slack], held] = [read(event), press.current];
    finish();
    if (held?.pointer !== event.pointerId) return;
    const target = nodeAt(scene, point, slack);
    if (held.hasMoved) {
      if (tool.peek() !== "draw" || held.node === undefined || target === held.node) return;
      connect(idOf(held.node), target === undefined ? toWorld(scene.lens, point) : idOf(target));
    } else if (held.node === undefined) {
      const { pipe } = held;
      if (pipe === undefined && tool.peek() === "draw") redraw(addNode(...toWorld(scene.lens, point)));
      selection.value = { pipe };
    } else {
      activateNode(idOf(held.node));
    }
  }

  return { handlers: { onPointerDown, onPointerMove, onPointerUp, onPointerCancel: finish, onTouchMove }, band };
}
