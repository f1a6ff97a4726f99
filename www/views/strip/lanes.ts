// However many sensors there are, the strip has a few lanes: those that raised the alarm first, and the rest together.

import type { Sensor } from "../../engine/types.js";

export interface Lane {
  name: string;
  /** Set if the lane is one sensor's. */
  sensor?: Sensor;
  readings: string;
  /** In words, for a tooltip and a screen reader. */
  members: string;
}

/** A record with no more readings than this, beside a longer one, is of grab samples, unless it is a monitor's. */
const MOST_GRABS = 4;

function countRead({ readings }: Sensor): number {
  return readings.replaceAll("?", "").length;
}

function own(sensor: Sensor): Lane {
  return { name: sensor.node, sensor, readings: sensor.readings, members: `Sensor ${sensor.node}` };
}

/** A step is positive if any of them read so, and missing only if none read it. */
function together(sensors: Sensor[], name: string): Lane {
  const bits: string[] = [];
  for (const { readings } of sensors)
    for (let step = 0; step < readings.length; step++)
      if (bits[step] !== "1" && (readings[step] !== "?" || !bits[step])) bits[step] = readings[step];
  return { name, readings: bits.join(""), members: `Sensors ${sensors.map(({ node }) => node).join(", ")}` };
}

export function splitGrabs(sensors: Sensor[], monitors: string[] = []): { records: Sensor[]; grabs: Sensor[] } {
  const counts = sensors.map(countRead);
  const longest = Math.max(0, ...counts);
  const isGrab = (at: number): boolean =>
    counts[at] > 0 && counts[at] <= MOST_GRABS && longest > 2 * MOST_GRABS && !monitors.includes(sensors[at].node);
  return { records: sensors.filter((_, at) => !isGrab(at)), grabs: sensors.filter((_, at) => isGrab(at)) };
}

/** At most `most` lanes, which must be 3 or more. */
export function lanesOf(records: Sensor[], most: number): Lane[] {
  const onset = ({ readings }: Sensor): number => readings.indexOf("1");
  const alarmed = records.filter((sensor) => onset(sensor) >= 0).toSorted((one, other) => onset(one) - onset(other));
  const quiet = records.filter((sensor) => onset(sensor) < 0);
  const others =
    quiet.length > 1
      ? [together(quiet, `${quiet.length} ${alarmed.length > 0 ? "others" : "sensors"}`)]
      : quiet.map(own);
  const room = most - others.length;
  if (alarmed.length <= room) return [...alarmed.map(own), ...others];
  const later = alarmed.slice(room - 1);
  return [...alarmed.slice(0, room - 1).map(own), together(later, `${later.length} later`), ...others];
}
