// Stands in for d3-transition and d3-interpolate, which d3-zoom imports for animated zooms. The map has none.

import { selection } from "d3-selection";

export function interrupt(): void {}

export function interpolateZoom(): void {}

selection.prototype.interrupt = function (this: unknown): unknown {
  return this;
};
