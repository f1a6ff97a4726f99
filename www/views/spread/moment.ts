// The times that the strip and the map share, in steps.

import { computed } from "@preact/signals";
import { playhead } from "../../state/view/view.js";

/** The moment that the map shows. */
export const cursor = computed(() => {
  if (!playhead.value) return null;
  const { timeline, column } = playhead.value;
  return { step: timeline.first_step + column * timeline.steps_per_column };
});

export const startSteps = computed((): { overall?: number[]; selected?: { id: string; steps: number[] } } => ({}));
