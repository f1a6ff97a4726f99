// Keeps the keyboard's place when the control that has focus goes away, whichever part of the page removed it.

/** A text box is no place to be sent to: it would take the shortcuts, and raise a phone's keyboard. */
const STOPS = "button, summary, a[href], [type=checkbox], [type=range], [tabindex]";

/** An element and its ancestors, each with its position in its parent, which is all that is left of it once it goes. */
type Trail = { element: Element; at: number }[];

let latest: Trail = [];
/** The last place outside dialogs and messages, to which they give focus back. */
let onPage: Trail = [];

function note(): void {
  latest = [];
  const active = document.activeElement;
  for (let element = active; element?.parentElement && element !== document.body; element = element.parentElement)
    latest.push({ element, at: [...element.parentElement.children].indexOf(element) });
  if (!active?.closest("dialog, .notices")) onPage = latest;
}

/** False if it is gone, hidden or disabled. */
function takesFocus(element: Element): boolean {
  (element as HTMLElement).focus({ preventScroll: true });
  if (document.activeElement !== element) return false;
  if (element.matches(":focus-visible")) element.scrollIntoView({ block: "nearest" });
  return true;
}

/** Tries the element itself, then what follows its place and what precedes it, in ever wider circles. */
function resume(trail: Trail): boolean {
  return trail.some(({ element, at }, level) => {
    if (level === 0 && takesFocus(element)) return true;
    const parent = trail[level + 1]?.element;
    if (!parent?.isConnected) return false;
    const stops = [...parent.children].map((child) =>
      [child, ...child.querySelectorAll(STOPS)].filter((stop) => stop.matches(STOPS)),
    );
    // A map or a list takes focus as a whole, or a key that is held down would go on to delete the next node too.
    return [...stops.slice(at).flat(), ...stops.slice(0, at).flat().toReversed()].some((stop) =>
      takesFocus(stop.parentElement?.closest("[tabindex]") ?? stop),
    );
  });
}

function keep(changes: MutationRecord[]): void {
  const [active, held] = [document.activeElement, latest[0]?.element];
  // An embedded page must not take focus from the page around it.
  if (!held || !document.hasFocus()) return;
  if (active !== document.body && !active?.closest(":disabled, [hidden]")) return;
  const wasTaken = changes.some(({ attributeName, target, removedNodes }) =>
    [...(attributeName ? [target] : removedNodes)].some((node) => node.contains(held)),
  );
  if (wasTaken && !resume(onPage)) resume(latest);
}

export function startFocusKeeper(): void {
  for (const type of ["focusin", "keydown", "click"]) addEventListener(type, note, true);
  new MutationObserver(keep).observe(document.body, {
    subtree: true,
    childList: true,
    attributeFilter: ["disabled", "hidden"],
  });
}
