// The edits that gestures make. Each returns a new case, and shares what it did not change with the old.

import type { Case, Fields, Method, Node, Pipe, Sensor, Settings } from "../../engine/types.js";

export type Edit = (source: Case) => Case;
export type Bit = "0" | "1" | "?";

/** The record of a first sensor: short enough to paint, or long enough for water to cross a town. */
const FIRST_RECORD = { drawn: 10, imported: 240 };

function changeAt<Item>(
  items: Item[],
  isTarget: (item: Item, at: number) => boolean,
  change: (item: Item) => Item,
): Item[] {
  return items.map((item, at) => (isTarget(item, at) ? change(item) : item));
}

export function setFields(change: Partial<Fields>): Edit {
  return (source) => ({ ...source, fields: { ...source.fields, ...change } });
}

export function setMethod(method: Method): Edit {
  return (source) => ((source.method ?? "bp") === method ? source : { ...source, method });
}

export function setSolver(change: Settings): Edit {
  return (source) => ({ ...source, solver: { ...source.solver, ...change } });
}

/** The network as it stands, no longer tied to its EPANET model. */
export function drawnCopy(source: Case): Case {
  const method = source.method === "exact" ? "exact" : undefined;
  const title = `${source.title ?? "Network"} (drawn copy)`;
  const ofModel = { epanet: undefined, dosing: undefined, recorded: undefined, calendar: undefined };
  return { ...source, ...ofModel, title, method, samples: undefined, unsampleable: undefined, monitors: undefined };
}

export function unusedId(source: Case): string {
  const taken = new Set(source.nodes.map((node) => node.id));
  let number = 1;
  while (taken.has(String(number))) number++;
  return String(number);
}

export function addNode(x: number, y: number): Edit {
  return (source) => ({
    ...source,
    nodes: [...source.nodes, { id: unusedId(source), x: Math.round(x), y: Math.round(y) }],
  });
}

export function changeNode(id: string, change: Partial<Node>): Edit {
  return (source) => ({
    ...source,
    nodes: changeAt(
      source.nodes,
      (node) => node.id === id,
      (node) => ({ ...node, ...change }),
    ),
  });
}

export function renameNode(id: string, name: string): Edit {
  const renamed = (other: string): string => (other === id ? name : other);
  return (source) => ({
    ...changeNode(id, { id: name })(source),
    pipes: source.pipes.map((pipe) => ({ ...pipe, from: renamed(pipe.from), to: renamed(pipe.to) })),
    sensors: source.sensors.map((sensor) => ({ ...sensor, node: renamed(sensor.node) })),
    truth: source.truth?.map((spill) => ({ ...spill, node: renamed(spill.node) })),
  });
}

export function deleteNode(id: string): Edit {
  return (source) => ({
    ...source,
    nodes: source.nodes.filter((node) => node.id !== id),
    pipes: source.pipes.filter((pipe) => pipe.from !== id && pipe.to !== id),
    sensors: source.sensors.filter((sensor) => sensor.node !== id),
    truth: source.truth?.filter((spill) => spill.node !== id),
  });
}

export function addPipe(from: string, to: string): Edit {
  return (source) => ({ ...source, pipes: [...source.pipes, { from, to, delay: 1 }] });
}

function changePipe(position: number, change: (pipe: Pipe) => Pipe): Edit {
  return (source) => ({ ...source, pipes: changeAt(source.pipes, (_, at) => at === position, change) });
}

export function setDelay(position: number, delay: number): Edit {
  return changePipe(position, (pipe) => ({ ...pipe, delay }));
}

export function reversePipe(position: number): Edit {
  return changePipe(position, (pipe) => ({ ...pipe, from: pipe.to, to: pipe.from, via: pipe.via?.toReversed() }));
}

export function deletePipe(position: number): Edit {
  return (source) => ({ ...source, pipes: source.pipes.toSpliced(position, 1) });
}

/** A new sensor has read nothing. */
export function addSensor(id: string): Edit {
  return (source) => {
    const length =
      Math.max(0, ...source.sensors.map((sensor) => sensor.readings.length)) ||
      FIRST_RECORD[source.epanet ? "imported" : "drawn"];
    return { ...source, sensors: [...source.sensors, { node: id, readings: "?".repeat(length) }] };
  };
}

/** Says that a node with a record has a fixed sensor. A record of a few readings would otherwise be of samples. */
export function makeMonitor(id: string): Edit {
  return (source) => ({ ...source, monitors: [...new Set(source.monitors).add(id)] });
}

export function removeSensor(id: string): Edit {
  return (source) => ({
    ...source,
    sensors: source.sensors.filter((sensor) => sensor.node !== id),
    monitors: source.monitors?.filter((other) => other !== id),
  });
}

/** It takes the place of any sensor that its node has been given since. */
export function restoreSensor(sensor: Sensor, position: number): Edit {
  return (source) => ({ ...source, sensors: removeSensor(sensor.node)(source).sensors.toSpliced(position, 0, sensor) });
}

/** The step after a sensor's last reading, or 0 if it has read nothing. */
export function firstUnread({ readings }: Sensor): number {
  return Math.max(readings.lastIndexOf("0"), readings.lastIndexOf("1")) + 1;
}

/** A concentration is kept only where its reading is unchanged. */
function withReadings(sensor: Sensor, readings: string): Sensor {
  const kept = (bit: string, step: number): number | null =>
    bit === sensor.readings[step] ? (sensor.concentrations?.[step] ?? null) : null;
  return { node: sensor.node, readings, concentrations: sensor.concentrations && [...readings].map(kept) };
}

export function setReadings(id: string, readings: string): Edit {
  return (source) => ({
    ...source,
    sensors: changeAt(
      source.sensors,
      (sensor) => sensor.node === id,
      (sensor) => withReadings(sensor, readings),
    ),
  });
}

/** Sets the steps from `first` to `last`, in either order. A node with no sensor gets one that read only these. */
export function paint(id: string, first: number, last: number, bit: Bit): Edit {
  const [start, end] = [Math.min(first, last), Math.max(first, last) + 1];
  return (source) => {
    const before = source.sensors.find((sensor) => sensor.node === id)?.readings;
    const padded = (before ?? "").padEnd(end, "?");
    const readings = padded.slice(0, start) + bit.repeat(end - start) + padded.slice(end);
    if (before === undefined) return { ...source, sensors: [...source.sensors, { node: id, readings }] };
    return readings === before ? source : setReadings(id, readings)(source);
  };
}

/** New steps are missing, since no one has read them. */
export function setLength(length: number): Edit {
  return (source) => {
    const resized = (sensor: Sensor): Sensor =>
      withReadings(sensor, sensor.readings.slice(0, length).padEnd(length, "?"));
    return { ...source, sensors: source.sensors.map(resized) };
  };
}
