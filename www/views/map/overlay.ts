// What the open panel adds to the map.

import { signal } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";

/** A ring round a node, and a line of its label. */
export interface Tag {
  node: number;
  kind: "truth" | "pours" | "sensor" | "proposed" | "sample" | "twins" | "next" | "sees" | "parts";
  text: string;
}

export interface Shading {
  title: string;
  /** By node, from 0 to 1. A node with NaN is hollow. */
  values: ArrayLike<number>;
  /** If the values stand for a few classes, the key names these in place of a scale. */
  classes?: { label: string; value: number }[];
}

export interface Overlay {
  tags?: Tag[];
  /** Takes the place of the sources' colours. */
  shading?: Shading;
  /** The nodes to frame, in place of the suspects. */
  focus?: number[];
}

export const overlay = signal<Overlay>({});
/** What the tool in hand says of some nodes. A panel's own tags take their place. */
export const toolTags = signal<Tag[]>([]);

/** Marks the map for as long as the calling component is on the page. `marks` must be memoised. */
export function useOverlay(marks: Overlay): void {
  useLayoutEffect(() => {
    overlay.value = marks;
    return () => void (overlay.peek() === marks && (overlay.value = {}));
  }, [marks]);
}
