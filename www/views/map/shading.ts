// What the nodes' colours stand for.

import { computed } from "@preact/signals";
import { assumesSpill, isAlarm, posterior, probabilities } from "../../state/answer/answer.js";
import { calendar, epanet, method, nodeIndex, nodes, sensors } from "../../state/document/document.js";
import { hidesAnswer, isWorkspace, mapStep, playhead, showsRaw } from "../../state/view/view.js";
import { stepLabel } from "../common/format.js";
import { type Shading, overlay } from "./overlay.js";

/** A plume may cover most of a real network, so its nodes grow only this much of the way. */
const PLUME_SIZE = 0.16;

interface Shown extends Shading {
  /** Whether the values are the chances of being a source. */
  isSources: boolean;
  /** The nodes that are pouring, when the map shows one moment. */
  pouring?: number[];
  /** The value with the full colour, where the scale is fitted to the answer. */
  highest?: number;
  /** By node, from 0 to 1: how strong its colour is, and how much it grows. */
  strengths: ArrayLike<number>;
  sizes: ArrayLike<number>;
}

/** Among a hundred nodes the leader may have 5%, and must still stand out. With no alarm, nothing should. */
export const highestChance = computed((): number | undefined => {
  if (!isWorkspace.value || !isAlarm.value) return undefined;
  const values = probabilities.value;
  let highest = 0;
  for (let node = 0; node < values.length; node++) if (values[node] > highest) highest = values[node];
  return highest || undefined;
});

function atPlayhead({ timeline, column }: NonNullable<typeof playhead.value>): Shading & { pouring: number[] } {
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
}

export const shading = computed((): Shown => {
  const other: Shading | null = overlay.value.shading ?? (playhead.value && atPlayhead(playhead.value));
  if (other) {
    const sizes = isWorkspace.value ? Float32Array.from(other.values, (value) => PLUME_SIZE * value) : other.values;
    return { ...other, isSources: false, strengths: other.values, sizes };
  }
  const [values, highest] = [probabilities.value, highestChance.value];
  const over = (top: number): ArrayLike<number> => Float32Array.from(values, (value) => value / top);
  return {
    title: showsRaw.value
      ? "Raw belief in a source"
      : assumesSpill.value
        ? "Source, if the alarm is real"
        : "Chance of being a source",
    values,
    isSources: true,
    highest,
    strengths: highest ? over(highest) : values,
    sizes: highest ? over(Math.sqrt(highest)) : values,
  };
});

/** The nodes whose sensors have read a positive, by the map's time. */
export const alarmedNodes = computed(() =>
  sensors.value.flatMap(({ node, readings }) =>
    readings.lastIndexOf("1", mapStep.value ?? Infinity) >= 0 ? (nodeIndex.value.get(node) ?? []) : [],
  ),
);

/** Before a drawing has readings, or a real network sensors, nothing sets its nodes apart, and it is shown as a plain diagram. So is a riddle. */
export const isPlainDiagram = computed(
  () =>
    hidesAnswer.value ||
    (epanet.value ? sensors.value.length === 0 : posterior.value?.verdict.finding === "no_readings"),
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
