// The times that the strip, the panels and the map share.

import { computed } from "@preact/signals";
import { moment, onTheWall } from "../../engine/clock.js";
import type { Timing } from "../../engine/types.js";
import { onset, spread } from "../../state/answer/spread.js";
import { calendar, epanet, method, nodes, stepS, steps } from "../../state/document/document.js";
import { mapStep, playhead, selectedNode } from "../../state/view/view.js";
import { clamp } from "../common/format.js";

/** The moment that the map shows under Spread: the column nearest the cursor, or else the last reading. */
export const cursor = computed((): { step: number; column: number; isNow: boolean } | null => {
  const timeline = method.value === "dilution" ? spread.value?.timeline : playhead.value?.timeline;
  if (!timeline) return null;
  const { first_step: first, steps_per_column: stride, columns } = timeline;
  const now = steps.value - 1;
  const wanted = mapStep.value ?? now;
  const column = playhead.value?.column ?? clamp(Math.round((wanted - first) / stride), 0, columns - 1);
  const isNow = !playhead.value && Math.abs(wanted - now) <= stride / 2;
  return { step: isNow ? now : first + column * stride, column, isNow };
});

/** When the spill began, if the selected node is its source. */
export const selectedTiming = computed(() => onset.value?.by_node[selectedNode.value ?? -1] ?? undefined);

function inSteps({ start_s: start }: Timing): number[] {
  return start.map((seconds) => (seconds - (epanet.value?.first_step_s ?? 0)) / (stepS.value ?? 60));
}

export const startSteps = computed(() => ({
  overall: onset.value ? inSteps(onset.value.overall) : undefined,
  selected: selectedTiming.value && {
    id: nodes.value[selectedNode.value ?? 0].id,
    steps: inSteps(selectedTiming.value),
  },
}));

function isSameDay(firstS: number, secondS: number): boolean {
  return !calendar.value || onTheWall(calendar.value, firstS)[0] === onTheWall(calendar.value, secondS)[0];
}

/** A time to the minute. Its day is named unless it is that of `besideS`. */
export function timeOf(seconds: number, besideS?: number): string {
  const rounded = 60 * Math.round(seconds / 60);
  return moment(rounded, calendar.value, besideS === undefined || !isSameDay(rounded, besideS));
}

/** From the 5th percentile to the 95th. */
export function between([earlyS, , lateS]: number[], besideS?: number): string {
  if (timeOf(earlyS) === timeOf(lateS)) return timeOf(earlyS, besideS);
  return `${timeOf(earlyS, besideS)} to ${timeOf(lateS, earlyS)}`;
}
