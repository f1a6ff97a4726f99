// Keeps the page still under a drag: what the answer can resize holds its height until the pointer is let go.

const DRAGGED = "[type=range], .phase, .record";
/** Each lies above something that is dragged, or shares its room, in one layout or another. */
const RESIZED = ".verdict, .sentence, .lesson .matter, .panel, .readings";

let held: HTMLElement[] = [];

function release(): void {
  for (const { style } of held) style.minHeight = style.maxHeight = style.overflowY = "";
  held = [];
}

function hold({ target }: PointerEvent): void {
  release();
  if (!(target as Element).closest(DRAGGED)) return;
  for (const part of document.querySelectorAll<HTMLElement>(RESIZED)) {
    const { height } = part.getBoundingClientRect();
    if (height === 0 || held.some((outer) => outer.contains(part))) continue;
    part.style.minHeight = part.style.maxHeight = `${height}px`;
    if (getComputedStyle(part).overflowY === "visible") part.style.overflowY = "clip";
    held.push(part);
  }
}

export function startStillness(): void {
  addEventListener("pointerdown", hold, true);
  for (const type of ["pointerup", "pointercancel", "blur"]) addEventListener(type, release, type !== "blur");
}
