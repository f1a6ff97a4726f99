import type { RefObject } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { isLarge } from "../../state/document/document.js";

export interface Size {
  width: number;
  height: number;
}

/** A ref for a box, and that box's size. */
export function useSize(): [RefObject<HTMLDivElement | null>, Size] {
  const ref = useRef<HTMLDivElement>(null);
  const [size, setSize] = useState<Size>({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const box = ref.current;
    if (!box) return undefined;
    const measure = (): void => {
      const [width, height] = [box.clientWidth, box.clientHeight];
      setSize((old) => (old.width === width && old.height === height ? old : { width, height }));
    };
    const observer = new ResizeObserver(measure);
    observer.observe(box);
    // With a large network, layout and the drawing that follows it wait for the observer, and a task of their own.
    if (!isLarge.peek()) measure();
    return () => observer.disconnect();
  }, []);
  return [ref, size];
}
