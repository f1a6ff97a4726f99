// The log of samples, and the edits to it. A sample's result is the reading at its node and time.

import { computed } from "@preact/signals";
import type { Case, Sample } from "../../engine/types.js";
import { current, edit } from "./document.js";
import { type Edit, firstUnread, makeMonitor, paint, removeSensor, setReadings } from "./edits.js";

/** A node at a step. */
export interface Visit {
  node: string;
  step: number;
}

export interface Result {
  isPositive: boolean;
  concentration?: number;
}

export interface Logged extends Sample, Visit {
  /** Null while it is pending. */
  result: Result | null;
}

export function stepAt(source: Case, timeS: number): number {
  return Math.round((timeS - (source.epanet?.first_step_s ?? 0)) / (source.step_s ?? 60));
}

export function readingAt(source: Case, { node, step }: Visit): Result | null {
  const sensor = source.sensors.find((each) => each.node === node);
  const bit = sensor?.readings[step] ?? "?";
  return bit === "?" ? null : { isPositive: bit === "1", concentration: sensor?.concentrations?.[step] ?? undefined };
}

export const log = computed(() =>
  (current.value.samples ?? []).map((sample): Logged => {
    const visit = { node: sample.node, step: stepAt(current.value, sample.time_s) };
    return { ...sample, ...visit, result: readingAt(current.value, visit) };
  }),
);
export const pendingSamples = computed(() => log.value.filter(({ result }) => !result));
export const unsampleable = computed(() => current.value.unsampleable);

export function isSameVisit(first: Visit, second: Visit): boolean {
  return first.node === second.node && first.step === second.step;
}

function positionOf(source: Case, visit: Visit): number {
  const isIt = ({ node, time_s }: Sample): boolean => isSameVisit({ node, step: stepAt(source, time_s) }, visit);
  return source.samples?.findIndex(isIt) ?? -1;
}

/** Changes a visit's entry in the log, which gains one if it has none. */
export function logSample(visit: Visit, change: Partial<Sample> = {}): Edit {
  return (source) => {
    const [samples, at] = [source.samples ?? [], positionOf(source, visit)];
    const timeS = (source.epanet?.first_step_s ?? 0) + visit.step * (source.step_s ?? 60);
    const sample = { ...(samples[at] ?? { node: visit.node, time_s: timeS }), ...change };
    return { ...source, samples: at < 0 ? [...samples, sample] : samples.with(at, sample) };
  };
}

export function setResult(visit: Visit, { isPositive, concentration }: Result, change: Partial<Sample> = {}): Edit {
  return (source) => {
    const logged = logSample(visit, { ...change, suspects: undefined, jointly: undefined })(source);
    // A sensor that has yet to read anything must not pass for a place of samples.
    const isNewSensor = source.sensors.some((sensor) => sensor.node === visit.node && firstUnread(sensor) === 0);
    const marked = isNewSensor ? makeMonitor(visit.node)(logged) : logged;
    const painted = paint(visit.node, visit.step, visit.step, isPositive ? "1" : "0")(marked);
    const sensors = painted.sensors.map((sensor) => {
      if (sensor.node !== visit.node) return sensor;
      const values = Array.from(sensor.readings, (_, step) =>
        step === visit.step ? (concentration ?? null) : (sensor.concentrations?.[step] ?? null),
      );
      return { ...sensor, concentrations: values.some((value) => value !== null) ? values : undefined };
    });
    return { ...painted, sensors };
  };
}

/** Its result goes too, and with it a record that held nothing else, unless that is a monitor's. */
export function removeSample(visit: Visit): Edit {
  return (source) => {
    const samples = source.samples?.filter((_, at) => at !== positionOf(source, visit));
    const before = source.sensors.find((sensor) => sensor.node === visit.node)?.readings;
    if (!before || !readingAt(source, visit)) return { ...source, samples };
    if (source.monitors?.includes(visit.node))
      return paint(visit.node, visit.step, visit.step, "?")({ ...source, samples });
    const after = before.slice(visit.step + 1);
    const rest = after ? `${before.slice(0, visit.step)}?${after}` : before.slice(0, visit.step).replace(/\?+$/, "");
    return (/[01]/.test(rest) ? setReadings(visit.node, rest) : removeSensor(visit.node))({ ...source, samples });
  };
}

export function withoutSamples(source: Case): Case {
  const visits = (source.samples ?? []).map(({ node, time_s }) => ({ node, step: stepAt(source, time_s) }));
  return visits.reduce((rest, visit) => removeSample(visit)(rest), source);
}

export function toggleSampleable(id: string): void {
  edit((source) => {
    const others = (source.unsampleable ?? []).filter((other) => other !== id);
    return { ...source, unsampleable: source.unsampleable?.includes(id) ? others : [...others, id] };
  });
}
