// The part of a record that is in view, and shapes drawn along it.

export interface Track {
  /** The first step in view. */
  first: number;
  count: number;
  /** Pixels a step. */
  cell: number;
}

/** A path of one box for each run of `bit`. A box is never too thin to see. */
export function runsPath(readings: string, bit: string, { first, count, cell }: Track, height: number): string {
  const runs = readings.slice(first, first + count).matchAll(new RegExp(`[${bit}]+`, "g"));
  return Array.from(runs, (run) => boxPath(run.index * cell, 0, Math.max(1.5, run[0].length * cell), height)).join("");
}

export function boxPath(x: number, y: number, width: number, height: number): string {
  return `M${x.toFixed(1)} ${y.toFixed(1)}h${width.toFixed(1)}v${height.toFixed(1)}h${(-width).toFixed(1)}z`;
}

/** A path of bars up to `height`, from values between 0 and 1. Steps that share a pixel show their highest. */
export function barsPath(
  valueAt: (step: number) => number | undefined,
  { first, count, cell }: Track,
  height: number,
  inset = cell > 8 ? 1.5 : 0,
): string {
  const perBar = Math.ceil(1.5 / cell);
  let path = "";
  for (let offset = 0; offset < count; offset += perBar) {
    let top = 0;
    for (let at = offset; at < Math.min(count, offset + perBar); at++) top = Math.max(top, valueAt(first + at) || 0);
    if (top > 0.02) path += boxPath(offset * cell + inset, height * (1 - top), perBar * cell - 2 * inset, height * top);
  }
  return path;
}
