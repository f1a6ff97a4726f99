// A new sensor changes the height of the cards around the map. The nodes must not move from under the pointer.

import type { RefObject } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Lens } from "../scene.js";

/** Keeps the nodes where they are on the screen, from now on. */
export let holdView = (): void => {};

/**
 * Gives `fitted`, except from a call of `holdView` until one of `releases` changes, the window is resized, or the
 * user leaves a map whose lowest nodes are cut off.
 */
export function useHeldLens(
  box: RefObject<HTMLElement | null>,
  fitted: Lens,
  zoom: number,
  releases: unknown[],
  isCutOff: () => boolean,
): Lens {
  const period = useMemo(() => ({}), releases);
  const [held, setHeld] = useState<{ period: object; lens: Lens } | null>(null);
  const lens = held?.period === period ? held.lens : fitted;
  const latest = useRef({ lens, zoom });
  latest.current = { lens, zoom };

  useLayoutEffect(() => {
    const element = box.current as HTMLElement;
    const listening = new AbortController();
    let top = 0;
    const measure = (): number => (top = element.getBoundingClientRect().top);
    const observer = new ResizeObserver(() => {
      const rise = (top - measure()) / latest.current.zoom;
      if (rise !== 0) setHeld((old) => old && { ...old, lens: { ...old.lens, top: old.lens.top + rise } });
    });
    holdView = () => {
      measure();
      setHeld((old) => (old?.period === period ? old : { period, lens: latest.current.lens }));
      // On a phone the map keeps its size, and is pushed down a page that grows.
      for (const observed of [element, element.closest("main") ?? element]) observer.observe(observed);
      addEventListener("scroll", measure, listening);
    };
    const leave = (event: Event): void => {
      // A finger leaves after every tap.
      const hasLeft =
        event instanceof PointerEvent && event.type === "pointerleave"
          ? event.pointerType === "mouse"
          : !element.closest(".map")?.contains(event.target as Node);
      if (hasLeft && isCutOff()) setHeld(null);
    };
    element.closest(".map")?.addEventListener("pointerleave", leave, listening);
    addEventListener("focusin", leave, listening);
    addEventListener("resize", () => setHeld(null), listening);
    return () => [observer.disconnect(), listening.abort()];
  }, [period]);
  return lens;
}
