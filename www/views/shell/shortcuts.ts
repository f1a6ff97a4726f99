// Keys that work anywhere on the page.

import { endGesture, redo, undo } from "../../state/document/document.js";
import { awaitingCopy, deleteSelection } from "../../state/document/drawing.js";
import { dialog, selection, shows } from "../../state/view/view.js";

export function isTyping({ target }: Event): boolean {
  return target instanceof Element && target.matches("textarea, input[type=text], input[type=number]");
}

function onKeyDown(event: KeyboardEvent): void {
  const key = event.key?.toLowerCase();
  // A number box passes on each keystroke, so its undo is the case's. A text box has its own.
  const ownsUndo = isTyping(event) && (event.target as HTMLInputElement).type !== "number";
  if (dialog.peek() || awaitingCopy.peek()) return;
  if ((event.ctrlKey || event.metaKey) && (key === "z" || key === "y") && !ownsUndo) {
    event.preventDefault();
    (key === "y" || event.shiftKey ? redo : undo)();
  } else if (isTyping(event)) {
    return;
  } else if (key === "escape") {
    selection.value = {};
  } else if (
    (key === "delete" || key === "backspace") &&
    shows("drawing") &&
    (event.target as Element).matches("body, .map *")
  ) {
    deleteSelection();
  }
}

export function startShortcuts(): void {
  addEventListener("keydown", onKeyDown);
  addEventListener("keyup", (event) => isTyping(event) || endGesture());
}
