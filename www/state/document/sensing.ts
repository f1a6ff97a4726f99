// Sensors that are added and removed by hand.

import { current, edit, nodeIndex, sensors, work } from "./document.js";
import { addSensor, firstUnread, removeSensor, restoreSensor } from "./edits.js";
import { complain, inform } from "../view/notices.js";

export function toggleSensor(id: string): void {
  const position = sensors.peek().findIndex((sensor) => sensor.node === id);
  if (position < 0) return edit(addSensor(id));
  const [sensor, name, stepS] = [sensors.peek()[position], work.peek(), current.peek().step_s];
  edit(removeSensor(id));
  if (firstUnread(sensor) === 0) return;
  // Other edits may follow while the message stands, and the history's own undo would take back the last of those.
  const restore = (): void =>
    work.peek() === name && current.peek().step_s === stepS && nodeIndex.peek().has(id)
      ? edit(restoreSensor(sensor, position))
      : complain(`Sensor ${id} no longer fits this case. Ctrl+Z goes back to it step by step.`);
  inform(`Sensor ${id} was removed, with its readings.`, { label: "Undo", run: restore });
}
