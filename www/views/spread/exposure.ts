// The spread as the map shows it.

import type { Spread } from "../../engine/types.js";
import { stepLabel } from "../common/format.js";
import type { Shading } from "../map/overlay.js";

export type Exposure = Spread["exposure"][number];
/** All that it has reached by a time, or where it is at that time. */
export type Extent = "reached" | "present";

export const CLASSES: Record<Exposure, { label: string; value: number }> = {
  contaminated: { label: "contaminated", value: 1 },
  uncertain: { label: "uncertain", value: 0.25 },
  clear: { label: "clear of this spill", value: 0 },
};

export function classOf({ class_bounds: [clearUnder, contaminatedOver] }: Spread, chance: number): Exposure {
  return chance > contaminatedOver ? "contaminated" : chance < clearUnder ? "clear" : "uncertain";
}

export function shadingAt(
  spread: Spread,
  extent: Extent,
  { step, column, isNow }: { step: number; column: number; isNow: boolean },
  isCurrent: boolean,
): Shading {
  const { columns, contaminated, first_step: first, steps_per_column: stride } = spread.timeline;
  const ifReal = spread.assumes_spill ? ", if the alarm is real" : "";
  const titled = (title: string): string => (isCurrent ? title : "Out of date: updating…");
  if (extent === "present") {
    // A node that the water has passed is not clear, so this has chances and no classes.
    const values = Float32Array.from(spread.reached, (_, node) => contaminated[node * columns + column]);
    const title = `Over the limit at ${stepLabel(first + column * stride, false)}${ifReal && ", if real"}`;
    return { title: titled(title), values };
  }
  const values = Float32Array.from(
    spread.exposure,
    (exposure, node) => CLASSES[isNow ? exposure : classOf(spread, spread.reached_by[node * columns + column])].value,
  );
  return { title: titled(`Reached by ${stepLabel(step)}${ifReal}`), values, classes: Object.values(CLASSES) };
}
