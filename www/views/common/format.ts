// Numbers as the page shows them.

import { moment, onTheWall } from "../../engine/clock.js";
import { calendar, epanet, stepS } from "../../state/document/document.js";

const GROUPED = new Intl.NumberFormat("en");

/** Never claims certainty that rounding made. */
export function percent(probability: number): string {
  if (probability === 0) return "0%";
  if (probability < 0.001) return "<0.1%";
  if (probability >= 0.995) return ">99%";
  return `${(100 * probability).toFixed(probability < 0.0995 ? 1 : 0)}%`;
}

export function decimal(number: number): string {
  return String(Math.round(number * 10) / 10);
}

export function count(number: number, noun: string): string {
  return `${GROUPED.format(number)} ${noun}${number === 1 ? "" : "s"}`;
}

export function secondsAt(step: number): number {
  return (epanet.value?.first_step_s ?? 0) + step * (stepS.value ?? 60);
}

/** A step's time for a real network, by the wall clock if its readings were, and otherwise the step's number. */
export function stepLabel(step: number, namesDay = true): string {
  return epanet.value ? moment(secondsAt(step), calendar.value, namesDay) : String(step).replace("-", "−");
}

/** The label of one of an axis's ticks. A new day is named, and so is the first if there is no other. */
export function tickLabel(ticks: number[], at: number): string {
  const dayOf = (step: number): number | undefined => calendar.value && onTheWall(calendar.value, secondsAt(step))[0];
  return stepLabel(
    ticks[at],
    at === 0 ? dayOf(ticks[0]) === dayOf(ticks[ticks.length - 1]) : dayOf(ticks[at]) !== dayOf(ticks[at - 1]),
  );
}

/** Keeps the label of a tick at `x` inside an axis. */
export function tickAnchor(label: string, x: number, width: number): "start" | "middle" | "end" {
  const half = 3.2 * label.length;
  return x < half ? "start" : x > width - half ? "end" : "middle";
}

/** A step as a sentence names it. */
export function stepName(step: number): string {
  return epanet.value ? `${stepLabel(step)} (step ${step})` : `step ${stepLabel(step)}`;
}

/** Round steps from `first` up to `end`, at least `gap` apart. For a real network they are round times. */
export function stepTicks(first: number, end: number, gap: number): number[] {
  const unit = epanet.value ? (stepS.value ?? 60) : 1;
  const round = epanet.value
    ? [60, 300, 600, 1800, 3600, 7200, 14_400, 21_600, 43_200, 86_400, 172_800, 604_800]
    : [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000];
  // A date makes a label wider, and it is then the wall clock's times that should be round.
  const room = calendar.value ? 1.7 * gap : gap;
  const lead = calendar.value ? Math.round(onTheWall(calendar.value, secondsAt(0))[1] / unit) : 0;
  const spacing = (round.find((size) => size >= room * unit && size % unit === 0) ?? Math.ceil(room) * unit) / unit;
  const ticks = [];
  for (let step = Math.ceil((first + lead) / spacing) * spacing - lead; step < end; step += spacing)
    ticks.push(step + 0);
  return ticks;
}

export function shorten(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}

export function range(length: number, first = 0): number[] {
  return Array.from({ length: Math.max(0, length) }, (_, at) => first + at);
}

export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(high, value));
}
