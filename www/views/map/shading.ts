// What the nodes' colours stand for.

import { computed } from "@preact/signals";
import { assumesSpill, posterior, probabilities } from "../../state/answer/answer.js";
import { calendar, epanet, method, nodes } from "../../state/document/document.js";
import { hidesAnswer, playhead, showsRaw } from "../../state/view/view.js";
import { stepLabel } from "../common/format.js";

export interface Shading {
  title: string;
  /** By node. NaN where no sensor can see it. */
  values: ArrayLike<number>;
  /** The nodes that are pouring, when the map shows one moment. */
  pouring: number[] | null;
}

export const shading = computed((): Shading => {
  if (!playhead.value) {
    return {
      title: showsRaw.value
        ? "Raw belief in a source"
        : assumesSpill.value
          ? "Source, if the alarm is real"
          : "Chance of being a source",
      values: probabilities.value,
      pouring: null,
    };
  }
  const { timeline, column } = playhead.value;
  const values = new Float64Array(nodes.value.length).fill(NaN);
  timeline.nodes.forEach((node, row) => (values[node] = timeline.contaminated[row * timeline.columns + column]));
  const pouring = timeline.nodes.filter(
    (node, row) => node < values.length && timeline.pours[row * timeline.columns + column] > 0.5,
  );
  return {
    title: `Contaminated at ${calendar.value ? "" : "time "}${stepLabel(timeline.first_step + column * timeline.steps_per_column)}${assumesSpill.value && method.value === "dilution" ? ", if real" : ""}`,
    values,
    pouring,
  };
});

/** Before a drawn network has readings, nothing sets its nodes apart, and it is shown as a plain diagram. So is a riddle. */
export const isPlainDiagram = computed(
  () => hidesAnswer.value || (!epanet.value && posterior.value?.verdict.finding === "no_readings"),
);

/** By node, "1" if some sensor can see it. As text it compares equal from one answer to the next, and redraws nothing. */
export const coverage = computed(() =>
  Array.from(probabilities.value, (value) => (Number.isNaN(value) && !isPlainDiagram.value ? 0 : 1)).join(""),
);

export type LineKind = "still" | "unseen" | "seen";

/** A pipe is within the sensors' coverage when the node that it feeds is. */
export function lineKind(line: { to: number; pipe?: number }, seen: string): LineKind {
  return line.pipe === undefined ? "still" : seen[line.to] === "1" ? "seen" : "unseen";
}
