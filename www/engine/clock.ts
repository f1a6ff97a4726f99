// Model times as text. Axes need them at once, so this follows the engine's `Calendar::describe`.

import type { Calendar } from "./types.js";

const DAY_S = 86_400;

/** h:mm, or h:mm:ss where the seconds matter. */
export function clock(seconds: number): string {
  const whole = Math.round(Math.abs(seconds));
  const parts = [Math.floor(whole / 60) % 60, ...(whole % 60 ? [whole % 60] : [])];
  return `${seconds < 0 ? "−" : ""}${Math.floor(whole / 3600)}:${parts.map((part) => String(part).padStart(2, "0")).join(":")}`;
}

/** The wall clock at a model time: its day since 1970, or since the first if there is no date, and its seconds. */
export function onTheWall({ day = 0, clock_s, shifts = [] }: Calendar, modelS: number): [day: number, seconds: number] {
  const seconds = Math.round(shifts.reduce((sum, [at, by]) => (at <= modelS ? sum + by : sum), clock_s + modelS));
  const days = Math.floor(seconds / DAY_S);
  return [day + days, seconds - days * DAY_S];
}

/** "14 Mar 06:10", or with no date "06:10 (day 2)". With no calendar it is h:mm from the model's start. */
export function moment(modelS: number, calendar?: Calendar, namesDay = true): string {
  if (!calendar) return clock(modelS);
  const [day, seconds] = onTheWall(calendar, modelS);
  const time = clock(seconds).replace(/^\d:/, "0$&");
  if (!namesDay) return time;
  if (calendar.day === undefined)
    return day === 0 ? time : `${time} (${day < 0 ? "the day before" : `day ${day + 1}`})`;
  const [, date, month] = new Date(day * DAY_S * 1000).toUTCString().split(" ");
  return `${Number(date)} ${month} ${time}`;
}
