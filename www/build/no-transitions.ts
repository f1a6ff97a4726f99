// Stands in for d3-transition, which d3-zoom imports for animated zooms. The map has none, and it is 9 kB gzipped.

import { selection } from "d3-selection";

export function interrupt(): void {}

selection.prototype.interrupt = function (this: unknown): unknown {
  return this;
};
