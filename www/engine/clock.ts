// Model times as text. Axes need them at once, so the page's own thread has a copy of the core engine for them.

import init, { dayAndSeconds, describeMoment, describeSeconds } from "../../pkg/core/headwater.js";
import type { Calendar } from "./types.js";

let started: Promise<unknown> | undefined;

/** No worker starts before this is done, and only a worker can open a case that has times. */
export function startClock(coreEngine: ArrayBuffer): Promise<unknown> {
  return (started ??= init({ module_or_path: coreEngine }));
}

/** The wall clock at a model time: its day since 1970, or since the first if there is no date, and its seconds. */
export function onTheWall(calendar: Calendar, modelS: number): [day: number, seconds: number] {
  const [day, seconds] = dayAndSeconds(modelS, JSON.stringify(calendar));
  return [day, seconds];
}

/** "14 Mar 06:10", or with no date "06:10 (day 2)". With no calendar it is h:mm from the model's start. */
export function moment(modelS: number, calendar?: Calendar, namesDay = true): string {
  return calendar ? describeMoment(modelS, JSON.stringify(calendar), namesDay) : describeSeconds(modelS);
}
