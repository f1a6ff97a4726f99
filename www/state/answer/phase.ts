// Fills a phase diagram from coarse to fine, in another worker than the answer's.

import { computed, effect, signal } from "@preact/signals";
import type { Case, Fields, Probe } from "../../engine/types.js";
import { caseJson } from "../../worker/caseJson.js";
import { solverPool, tools } from "../../worker/remotes.js";
import { isSettled, posterior } from "./answer.js";
import { fields } from "../document/document.js";
import { model } from "../document/model.js";
import { describeFailure } from "../view/notices.js";
import { panel, phaseAxis, selectedNode } from "../view/view.js";

/** Points along a side: 64 intervals, with both ends. */
export const SIDE = 65;
const COARSEST = 16;
const BATCH = 1024;
/** The first picture has a point at every so many. */
const SKETCHED = 4;
/** Drawing competes with solving, so a quick diagram is drawn only twice: as a sketch, and whole. */
const REDRAW_MS = 400;
/** Far finer than a colour can show, and half the sweeps of the usual tolerance. */
const TOLERANCE = 1e-4;

export interface Phase {
  /** Row after row, from γ = 0. A point that is still to come holds a coarser neighbour. */
  probes: Probe[];
  /** The highest value on both axes. */
  range: number;
  axis: "lambda" | "eta";
  share: number;
}

export const phase = signal<Phase | string | null>(null);

const range = computed(
  () => [10, 20, 50].find((top) => top >= Math.max(fields.value.gamma, fields.value[phaseAxis.value])) ?? 100,
);
/** The fields that are not on an axis, as text, so that moving the marker starts nothing. */
const heldFields = computed(() => JSON.stringify({ ...fields.value, gamma: 0, [phaseAxis.value]: 0 }));
const hasAnswer = computed(() => posterior.value !== null);
/** The selected node, or else the one that led the ranking when the network or the readings last changed. */
export const phaseNode = computed(
  () =>
    selectedNode.value ??
    (model.value && hasAnswer.value
      ? posterior.peek()?.groups[posterior.peek()?.ranking[0] ?? 0]?.nodes[0]
      : undefined),
);

interface Request {
  model: Case;
  held: Fields;
  axis: "lambda" | "eta";
  range: number;
  node: number;
}

const wanted = computed((): Request | null => {
  if (panel.value !== "phase" || phaseNode.value === undefined) return null;
  return {
    model: model.value,
    held: JSON.parse(heldFields.value),
    axis: phaseAxis.value,
    range: range.value,
    node: phaseNode.value,
  };
});

/** Every point once, each with the width of the square that it stands for until finer ones arrive. */
const ORDER = Array.from({ length: SIDE * SIDE }, (_, at) => {
  const [column, row] = [at % SIDE, Math.floor(at / SIDE)];
  const bits = column | row | COARSEST;
  return { column, row, stride: bits & -bits };
}).toSorted((first, second) => second.stride - first.stride);
const SKETCH_POINTS = ORDER.filter(({ stride }) => stride >= SKETCHED).length;

const solverFor = solverPool(tools);
let loaded: Case | undefined;
let filling = Promise.resolve();

export function startPhase(): void {
  effect(() => {
    const request = wanted.value;
    if (!request) phase.value = null;
    else filling = filling.then(() => fill(request).catch((error: unknown) => fail(error)));
  });
}

function fail(error: unknown): void {
  [loaded, phase.value] = [undefined, describeFailure(error)];
}

/** Solves the points from `first` on, as many as fit in a slice. */
async function solveFrom(request: Request, first: number): Promise<Probe[]> {
  const remote = solverFor(request.model);
  // On a machine with few cores, the main answer goes first.
  if (!isSettled.peek()) await new Promise((resolve) => setTimeout(resolve, 30));
  if (loaded !== request.model) {
    loaded = request.model;
    const solver = { ...loaded.solver, tolerance: loaded.solver?.tolerance ?? TOLERANCE };
    await remote.call("load", caseJson({ ...loaded, solver }));
  }
  const valueAt = (point: number): number => (request.range * point) / (SIDE - 1);
  const points = ORDER.slice(first, first < SKETCH_POINTS ? SKETCH_POINTS : first + BATCH).map(({ column, row }) => ({
    ...request.held,
    [request.axis]: valueAt(column),
    gamma: valueAt(row),
  }));
  return remote.call("probe", points, request.node);
}

async function fill(request: Request): Promise<void> {
  const probes: Probe[] = [];
  let [done, drawnAt] = [0, performance.now()];
  let slice = wanted.peek() === request ? solveFrom(request, 0) : null;
  while (slice) {
    for (const probe of await slice) {
      const { column, row, stride } = ORDER[done++];
      for (let covered = row; covered < Math.min(SIDE, row + stride); covered++) {
        for (let at = column; at < Math.min(SIDE, column + stride); at++) probes[covered * SIDE + at] = probe;
      }
    }
    if (wanted.peek() !== request) return;
    // The worker gets its next slice first, and so works while this one is drawn.
    slice = done < ORDER.length ? solveFrom(request, done) : null;
    if (
      !slice ||
      done === SKETCH_POINTS ||
      (ORDER[done].stride < COARSEST && performance.now() > drawnAt + REDRAW_MS)
    ) {
      phase.value = { probes: [...probes], range: request.range, axis: request.axis, share: done / ORDER.length };
      drawnAt = performance.now();
    }
  }
}
