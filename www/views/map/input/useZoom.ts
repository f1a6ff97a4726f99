// Fits the network in its box, and lets it be zoomed and panned from there.

import { type Selection, select } from "d3-selection";
import { type D3ZoomEvent, type ZoomTransform, zoom, zoomIdentity } from "d3-zoom";
import type { RefObject } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { work } from "../../../state/document/document.js";
import { readingsReport } from "../../../state/view/reports.js";
import { embed, fitMap, fitted, hasMovedMap, panel, soughtNode } from "../../../state/view/view.js";
import type { Size } from "../../common/useSize.js";
import { type Point, geometry } from "../geometry.js";
import { type Frame, type Scene, fittedLens, frameOf, isInSight, sceneOf } from "../scene.js";
import { useHeldLens } from "./useHeldLens.js";

/** With more nodes than this in view, a gesture slides the picture that is there, and redraws it at the next pause. */
const MOST_REDRAWN = 150;
const REDRAW_PAUSE_MS = 100;

type Latest = { scene: Scene; frame: Frame; drawn: Pick<ZoomTransform, "k" | "x" | "y"> };

export interface Zoom {
  scene: Scene;
  zoomBy(factor: number): void;
  panBy(pixels: Point): void;
}

/** `claims` says whether a press at a point starts a gesture of the map's own, and so must not pan. */
export function useZoom(
  box: RefObject<HTMLDivElement | null>,
  size: Size,
  claims: (scene: Scene, event: MouseEvent | TouchEvent) => boolean,
): Zoom {
  const frame = useMemo(
    () => frameOf(geometry.peek(), fitted.value.work === work.value ? fitted.value.nodes : undefined),
    [work.value, fitted.value],
  );
  const [zoomed, setZoomed] = useState({ frame, transform: zoomIdentity });
  const { k, x, y } = zoomed.frame === frame ? zoomed.transform : zoomIdentity;
  const fittedView = useMemo(() => fittedLens(frame, size), [frame, size]);
  const isCutOff = (): boolean => {
    const { points, radius, height } = latest.current.scene;
    return frame.zoom === 1 && !hasMovedMap.peek() && points.some((point) => point[1] > height - radius);
  };
  const lens = useHeldLens(box, fittedView, k, [frame, size.width, panel.value, readingsReport.value], isCutOff);
  const scene = useMemo(() => {
    const { scale, left, top } = lens;
    return sceneOf(geometry.value, frame, { scale: scale * k, left: left * k + x, top: top * k + y }, size);
  }, [geometry.value, frame, lens, size, k, x, y]);
  const latest: { current: Latest } = useRef({ scene, frame, drawn: { k, x, y } });
  latest.current = { scene, frame, drawn: { k, x, y } };
  const slide = (transform: string): void =>
    box.current?.querySelector<HTMLElement>(".sheet")?.style.setProperty("transform", transform);
  useLayoutEffect(() => slide("none"), [zoomed]);

  const behaviour = useMemo(() => {
    const accepts = (event: MouseEvent | TouchEvent): boolean => {
      // In a course page the wheel scrolls the page, unless Ctrl is held.
      if (event instanceof WheelEvent) return !embed.peek() || event.ctrlKey;
      return event.type !== "dblclick" && !("button" in event && event.button) && !claims(latest.current.scene, event);
    };
    let redraw: number | undefined;
    const follow = (transform: ZoomTransform): void => {
      const { frame: framed, scene: shown, drawn } = latest.current;
      const commit = (): void => setZoomed({ frame: framed, transform });
      clearTimeout(redraw);
      hasMovedMap.value = transform !== zoomIdentity;
      if (shown.visible.length <= MOST_REDRAWN || transform === zoomIdentity) return commit();
      const scale = transform.k / drawn.k;
      slide(`translate(${transform.x - scale * drawn.x}px, ${transform.y - scale * drawn.y}px) scale(${scale})`);
      redraw = window.setTimeout(commit, REDRAW_PAUSE_MS);
    };
    return (
      zoom<HTMLDivElement, unknown>()
        // By default d3 would measure the box, and so force a layout.
        .extent((): [Point, Point] => [
          [0, 0],
          [latest.current.scene.width, latest.current.scene.height],
        ])
        .filter(accepts)
        .on("zoom", ({ transform }: D3ZoomEvent<HTMLDivElement, unknown>) => follow(transform))
    );
  }, []);
  const target = (): Selection<HTMLDivElement, unknown, null, undefined> => select(box.current as HTMLDivElement);
  useLayoutEffect(() => {
    target()
      .call(behaviour.scaleExtent([0.3 / frame.zoom, 3000]))
      .call(behaviour.transform, zoomIdentity);
  }, [frame]);

  // A panel that opens beside the map must not cut off nodes that were drawn since the last fit.
  useLayoutEffect(() => {
    const isCut = scene.points.some(([across]) => across < scene.radius || across > size.width - scene.radius);
    if (isCut && frame.zoom === 1 && !hasMovedMap.peek() && size.width > 0) fitMap();
  }, [size.width]);

  const panBy = ([right, down]: Point): void => behaviour.translateBy(target(), right / k, down / k);
  useEffect(() => {
    const point = scene.points[soughtNode.value?.node ?? -1];
    const isInView = !point || isInSight(size, point);
    if (!isInView) panBy([size.width / 2 - point[0], size.height / 2 - point[1]]);
  }, [soughtNode.value]);
  return { scene, panBy, zoomBy: (factor) => behaviour.scaleBy(target(), factor) };
}
