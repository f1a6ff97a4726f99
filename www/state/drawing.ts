// Edits to the network itself, which an imported network cannot take without becoming a drawn one.

import { batch } from "@preact/signals";
import { layout } from "../worker/remotes.js";
import { current, edit, nodeIndex, pipes } from "./document.js";
import { type Edit, addNode, addPipe, deleteNode, deletePipe, drawnCopy, renameNode, unusedId } from "./edits.js";
import { inform } from "./notices.js";
import { runTask } from "./tasks.js";
import { fitMap, selection } from "./view.js";

export function redraw(change: Edit, gesture?: string): void {
  if (current.peek().epanet) {
    inform("This is now a drawn copy: its pipes no longer follow the EPANET model. Undo brings the model back.");
  }
  edit((source) => change(source.epanet ? drawnCopy(source) : source), gesture);
}

/** Draws a pipe to a node, or to a new node at a point, and selects it so that its delay can be typed. */
export function connect(from: string, to: string | [x: number, y: number]): void {
  batch(() => {
    if (typeof to === "string") redraw(addPipe(from, to));
    else redraw((source) => addPipe(from, unusedId(source))(addNode(...to)(source)));
    selection.value = { pipe: pipes.peek().length - 1 };
  });
}

/** Returns why the name cannot be used, if it cannot. */
export function rename(id: string, name: string): string | null {
  if (name === id) return null;
  if (name === "") return "A node needs a name.";
  if (nodeIndex.peek().has(name)) return `Another node is already called "${name}".`;
  batch(() => {
    redraw(renameNode(id, name));
    selection.value = { node: name };
  });
  return null;
}

export function deleteSelection(): void {
  const { node, pipe } = selection.peek();
  batch(() => {
    if (node !== undefined) redraw(deleteNode(node));
    else if (pipe !== undefined) redraw(deletePipe(pipe));
    selection.value = {};
  });
}

export function layOut(): void {
  void runTask("Laying out", async () => {
    const before = current.peek();
    const unplaced = before.nodes.map((node) => ({ ...node, x: undefined, y: undefined }));
    const nodes = await layout.call("place", unplaced, before.pipes);
    if (current.peek().nodes !== before.nodes) return;
    redraw((source) => ({ ...source, nodes, pipes: source.pipes.map((pipe) => ({ ...pipe, via: undefined })) }));
    fitMap();
  });
}
