// The part of the case that an answer depends on, apart from its fields.

import { computed } from "@preact/signals";
import type { Case, Node } from "../../engine/types.js";
import { current } from "./document.js";

function haveSameRoles(first: Node[], second: Node[]): boolean {
  const isSame = (node: Node, at: number): boolean =>
    node.id === second[at].id && node.candidate === second[at].candidate;
  return first === second || (first.length === second.length && first.every(isSame));
}

function isSameModel(first: Case, second: Case): boolean {
  const parts = [
    "pipes",
    "sensors",
    "monitors",
    "method",
    "solver",
    "epanet",
    "step_s",
    "detection_limit",
    "calendar",
  ] as const;
  return parts.every((part) => first[part] === second[part]) && haveSameRoles(first.nodes, second.nodes);
}

let latest: Case | undefined;

/** The same object for as long as only fields, coordinates or the title change. Do not read those from it. */
export const model = computed((): Case => {
  if (!latest || !isSameModel(latest, current.value)) latest = current.value;
  return latest;
});
