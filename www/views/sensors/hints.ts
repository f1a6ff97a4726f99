// With the Sensor tool, says at each node what a sensor there would add in the paper's model.

import { effect } from "@preact/signals";
import type { SensorHint } from "../../engine/types.js";
import { method } from "../../state/document/document.js";
import { model } from "../../state/document/model.js";
import { importer } from "../../worker/remotes.js";
import { count } from "../common/format.js";
import { type Tag, toolTags } from "../map/overlay.js";

/** Every node is followed to every other, which must not hold up an import. */
const MOST_NODES = 500;
/** A larger network has room for the hints of only the best few nodes. */
const [MOST_LABELLED, BEST_FEW] = [40, 8];

function tagsOf(hints: SensorHint[]): Tag[] {
  const best = (part: keyof SensorHint): number[] =>
    [...hints.keys()].toSorted((first, second) => hints[second][part] - hints[first][part]).slice(0, BEST_FEW / 2);
  const labelled = hints.length <= MOST_LABELLED ? hints.keys() : new Set([...best("seen"), ...best("parted")]);
  return [...labelled].flatMap((node): Tag[] => {
    const { seen, parted } = hints[node];
    return [
      ...(seen > 0 ? [{ node, kind: "sees" as const, text: `+${seen} seen` }] : []),
      ...(parted > 0 ? [{ node, kind: "parts" as const, text: `parts ${count(parted, "twin pair")}` }] : []),
    ];
  });
}

/** Returns what takes them away again. */
export function showHints(): () => void {
  return effect(() => {
    let isWanted = method.value !== "dilution" && model.value.nodes.length <= MOST_NODES;
    // A case that cannot be solved has no hints, and the verdict says why.
    const show = (hints: SensorHint[]): void => void (isWanted && (toolTags.value = tagsOf(hints)));
    if (isWanted) importer.call("sensorHints", model.value).then(show, () => {});
    return () => void ([isWanted, toolTags.value] = [false, []]);
  });
}
