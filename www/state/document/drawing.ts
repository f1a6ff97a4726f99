// Edits to the network itself, which an imported network cannot take without becoming a drawn one.

import { batch, signal } from "@preact/signals";
import { layout } from "../../worker/remotes.js";
import { current, edit, nodeIndex, pipes } from "./document.js";
import { type Edit, addNode, addPipe, deleteNode, deletePipe, drawnCopy, renameNode, unusedId } from "./edits.js";
import { runTask } from "../view/tasks.js";
import { fitMap, selection } from "../view/view.js";

/** What the user is being asked to confirm, since it would make a drawn copy. */
export const awaitingCopy = signal<(() => void) | null>(null);

// The question is about the case as it was. An import may end, or Back be pressed, behind the dialog.
current.subscribe(() => (awaitingCopy.value = null));

export function answerCopy(isConfirmed: boolean): void {
  const act = awaitingCopy.peek();
  awaitingCopy.value = null;
  if (isConfirmed && act) batch(act);
}

/** Acts at once on a drawing, and on an imported network only if the user confirms. */
function withConsent(act: () => void): void {
  if (current.peek().epanet) awaitingCopy.value = act;
  else batch(act);
}

function editDrawing(change: Edit, gesture?: string): void {
  edit((source) => change(source.epanet ? drawnCopy(source) : source), gesture);
}

/** `select` gives the selection that follows the change, if that is made. */
export function redraw(
  change: Edit,
  { gesture, select }: { gesture?: string; select?(): typeof selection.value } = {},
): void {
  withConsent(() => {
    editDrawing(change, gesture);
    if (select) selection.value = select();
  });
}

/** Draws a pipe to a node, or to a new node at a point, and selects it so that its delay can be typed. */
export function connect(from: string, to: string | [x: number, y: number]): void {
  const change: Edit =
    typeof to === "string" ? addPipe(from, to) : (source) => addPipe(from, unusedId(source))(addNode(...to)(source));
  redraw(change, { select: () => ({ pipe: pipes.peek().length - 1 }) });
}

/** Returns why the name cannot be used, if it cannot. */
export function rename(id: string, name: string): string | null {
  if (name === id) return null;
  if (name === "") return "A node needs a name.";
  if (nodeIndex.peek().has(name)) return `Another node is already called "${name}".`;
  redraw(renameNode(id, name), { select: () => ({ node: name }) });
  return null;
}

export function deleteSelection(): void {
  const { node, pipe } = selection.peek();
  const change = node !== undefined ? deleteNode(node) : pipe !== undefined && deletePipe(pipe);
  if (change) redraw(change, { select: () => ({}) });
}

export function layOut(): void {
  withConsent(() => {
    const before = current.peek();
    void runTask("Laying out", async () => {
      const unplaced = before.nodes.map((node) => ({ ...node, x: undefined, y: undefined }));
      const nodes = await layout.call("place", unplaced, before.pipes);
      if (current.peek().nodes !== before.nodes || current.peek().epanet !== before.epanet) return;
      editDrawing((source) => ({ ...source, nodes, pipes: source.pipes.map((pipe) => ({ ...pipe, via: undefined })) }));
      fitMap();
    });
  });
}
