// Model times as text. Axes need them at once, so the page's own thread has a copy of the core engine for them.

import type { Calendar } from "./types.js";

type CoreEngine = typeof import("../../pkg/core/headwater.js");

let engine: CoreEngine;

/** Only real networks have times, so this waits for the first: see `loadClock`. */
export function setClock(started: CoreEngine): void {
  engine = started;
}

/** How far past the last reading the spread is forecast. */
export function forecastS(): number {
  return engine.forecastSeconds();
}

/** The wall clock at a model time: its day since 1970, or since the first if there is no date, and its seconds. */
export function onTheWall(calendar: Calendar, modelS: number): [day: number, seconds: number] {
  const [day, seconds] = engine.dayAndSeconds(modelS, calendar);
  return [day, seconds];
}

/** "14 Mar 06:10", or with no date "06:10 (day 2)". With no calendar it is h:mm from the model's start. */
export function moment(modelS: number, calendar?: Calendar, namesDay = true): string {
  return calendar ? engine.describeMoment(modelS, calendar, namesDay) : engine.describeSeconds(modelS);
}
