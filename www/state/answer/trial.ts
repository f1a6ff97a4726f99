// Pours that the user tries by hand, and where they lead.

import { batch, computed, effect, signal } from "@preact/signals";
import type { Plume, Spill } from "../../engine/types.js";
import { tools } from "../../worker/remotes.js";
import { current, nodeIndex, nodes, steps, work } from "../document/document.js";
import { panel } from "../view/view.js";

/** Each lasts one step. */
export const pours = signal<Spill[]>([]);
const plumePours = signal<Spill[]>([]);
/** Stays on show until the next arrives, but never into another piece of work. */
export const plume = signal<Plume | null>(null);
/** Whether it is of the pours as they now are. */
export const isPlumeCurrent = computed(() => plume.value !== null && plumePours.value === pours.value);

export function fitsPourGrid(): boolean {
  return nodes.value.length <= 12 && steps.value <= 40;
}

export function togglePour(node: string, start: number): void {
  const others = pours.value.filter((pour) => pour.node !== node || pour.start !== start);
  pours.value = others.length < pours.value.length ? others : [...others, { node, start, length: 1 }];
}

export function startTrial(): void {
  work.subscribe(() => batch(() => ([pours.value, plume.value] = [[], null])));
  effect(() => {
    let isWanted = panel.value === "pour";
    const poured = pours.value;
    const show = (result: Plume | null): void =>
      void (isWanted && batch(() => ([plume.value, plumePours.value] = [result, poured])));
    if (isWanted) {
      const existing = poured.filter((pour) => nodeIndex.value.has(pour.node));
      // A case that cannot be spread cannot be solved either, and the verdict says why.
      tools.call("spread", current.value, existing).then(show, () => show(null));
    } else {
      plume.value = null;
    }
    return () => void (isWanted = false);
  });
}
