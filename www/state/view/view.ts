// What is being looked at. None of it changes an answer, and the part that a link restores is written here.

import { type Signal, batch, computed, signal } from "@preact/signals";
import type { Explanation, Sensor, Timeline } from "../../engine/types.js";
import type { Tag } from "../../views/map/overlay.js";
import { epanet, nodeIndex, pipes, sensors, steps, truth, work } from "../document/document.js";

export const PANELS = [
  "explain",
  "pour",
  "phase",
  "time",
  "inside",
  "simulate",
  "sample",
  "sensors",
  "import",
  "report",
] as const;
export type Panel = (typeof PANELS)[number];
/** The controls that an embedded page can show beside the map and the verdict. */
export const EMBED_PARTS = ["sliders", "pattern", "ranking", "panels", "drawing"] as const;
export type EmbedPart = (typeof EMBED_PARTS)[number];
export type Tool = "move" | "draw" | "sensor";

/** What the rest of the page needs to know of a mystery. */
export interface MysteryView {
  /** The fragment that opens it, which stands in for the case's own. */
  link: string;
  isOver: boolean;
  headline: string;
  /** These take the place of the sensors' tags on the map. */
  tags: Tag[];
}

export const selection = signal<{ node?: string; pipe?: number }>({});
export const panel = signal<Panel | null>(null);
/** The field that the phase diagram plots against γ. */
export const phaseAxis = signal<"lambda" | "eta">("lambda");
/** Counted from 1. */
export const lessonStep = signal<number | null>(null);
export const isTouring = signal(false);
/** The tour of an incident keeps its spill secret until the report. */
export const shownTruth = computed(() => (isTouring.value && panel.value !== "report" ? undefined : truth.value));
export const embed = signal<EmbedPart[] | null>(null);

export const crews = signal(1);
/** Null for the step of the last reading. */
export const wantedSampleStep = signal<number | null>(null);
export const sampleStep = computed(() => wantedSampleStep.value ?? Math.max(0, steps.value - 1));

export const tool = signal<Tool>("move");
export const dialog = signal<"examples" | "open" | "share" | null>(null);
/** While set, this question stands in place of the answer, and nothing on the page gives the answer away. */
export const riddle = signal<string | null>(null);
/** By the readings that they are about, so that a mystery comes and goes with its case, even by undo. */
export const mysteries = new WeakMap<Sensor[], Signal<MysteryView>>();
export const mystery = computed(() => mysteries.get(sensors.value)?.value ?? null);
export const hidesAnswer = computed(() => riddle.value !== null || mystery.value?.isOver === false);
export const showsRaw = signal(false);
/** The explanation to mark on the map and the readings. */
export const highlighted = signal<Explanation | null>(null);
/** While set, the map shows the water at one moment in place of the sources. */
export const playhead = signal<{ timeline: Timeline; column: number } | null>(null);
/** The step that the map is asked to show. Null for the sources, or in the Spread panel for the last reading. */
export const mapStep = signal<number | null>(null);
/** What the map was last asked to fit: some nodes of one piece of work, or else the whole network. */
export const fitted = signal<{ work?: string; nodes?: number[] }>({});
/** Whether the map has been panned or zoomed since. */
export const hasMovedMap = signal(false);
/** An EPANET network is worked on in a map application. A lesson, a mystery or an embed keeps the teaching screen. */
export const isWorkspace = computed(
  () => epanet.value !== undefined && !lessonStep.value && !mystery.value && !embed.value,
);
/** Whether a click on a pipe selects it. In the workspace, pipes are the model's until the user takes up the pencil. */
export const picksPipes = computed(() => (isWorkspace.value ? tool.value === "draw" : tool.value !== "sensor"));
/** The position of a node that the map should bring into view. */
export const soughtNode = signal<{ node: number } | null>(null);

/** While set, a press on a node goes here instead of selecting it. */
export const nodePicker = signal<((id: string) => void) | null>(null);

/** The position of the selected node, if it still exists. */
export const selectedNode = computed(() => nodeIndex.value.get(selection.value.node ?? ""));
export const selectedPipe = computed(() =>
  pipes.value[selection.value.pipe ?? -1] ? selection.value.pipe : undefined,
);

export function closeDialog(): void {
  dialog.value = null;
}

export function fitMap(nodes?: number[]): void {
  fitted.value = { work: work.peek(), nodes };
}

/** A mystery brings controls of its own. */
export function shows(part: EmbedPart): boolean {
  return !mystery.value && (embed.value?.includes(part) ?? true);
}

/** The view, as the part of a fragment that follows the case. */
export const viewParameters = computed(() => {
  const parameters = new URLSearchParams();
  // The node that a player has chosen would be a hint to the next.
  if (selectedNode.value !== undefined && !mystery.value) parameters.set("node", selection.value.node ?? "");
  if (panel.value) parameters.set("panel", panel.value);
  if (panel.value === "phase" && phaseAxis.value === "eta") parameters.set("axis", "eta");
  if (panel.value === "sample") parameters.set("crews", String(crews.value));
  if (panel.value === "sample" && wantedSampleStep.value !== null) parameters.set("at", String(wantedSampleStep.value));
  if (showsRaw.value) parameters.set("raw", "1");
  if (lessonStep.value) parameters.set("lesson", String(lessonStep.value));
  if (isTouring.value) parameters.set("tour", "1");
  if (embed.value) parameters.set("embed", embed.value.join("."));
  return parameters.toString();
});

export function readEmbed(parameters: URLSearchParams): void {
  const parts = parameters.get("embed")?.split(".");
  embed.value = parts ? EMBED_PARTS.filter((part) => parts.includes(part)) : null;
}

/** Sets the view from a fragment, or with no parameters to that of a case just opened. */
export function readView(parameters = new URLSearchParams()): void {
  batch(() => {
    selection.value = { node: parameters.get("node") ?? undefined };
    panel.value = PANELS.find((known) => known === parameters.get("panel")) ?? null;
    phaseAxis.value = parameters.get("axis") === "eta" ? "eta" : "lambda";
    showsRaw.value = parameters.has("raw");
    crews.value = Math.trunc(Number(parameters.get("crews"))) || 1;
    wantedSampleStep.value = Math.trunc(Number(parameters.get("at"))) || null;
    lessonStep.value = Number(parameters.get("lesson")) || null;
    isTouring.value = parameters.has("tour");
    tool.value = "move";
  });
}
