// Steps that no one has read stay missing, until the user says in one click what they held.

import type { JSX } from "preact";
import type { Sensor } from "../../engine/types.js";
import { edit, epanet, sensors, steps, truth } from "../../state/document/document.js";
import { firstUnread, paint } from "../../state/document/edits.js";
import { panel, selection } from "../../state/view/view.js";
import { Button } from "../common/controls.js";
import { useLazy } from "../common/useLazy.js";

/** The sensor to ask about: the selected one, or else the newest. */
export function unreadSensor(): Sensor | undefined {
  // There, a record is left unread on purpose, to show what the pours would make it read.
  if (panel.value === "pour") return undefined;
  // On a real network, a record that stops early is a grab sample or a logger that stopped.
  const isUnread = (sensor: Sensor): boolean => firstUnread(sensor) < (epanet.value ? 1 : Math.max(1, steps.value));
  const unread = sensors.value.filter(isUnread);
  return unread.find(({ node }) => node === selection.value.node) ?? unread.at(-1);
}

export function Offer({ sensor }: { sensor: Sensor }): JSX.Element {
  const [{ node }, first] = [sensor, firstUnread(sensor)];
  const isSimulated = Boolean(truth.value?.length);
  const lazy = useLazy(() => import("../lazy.js"), isSimulated);
  return (
    <div class="offer">
      <p>
        Sensor <b>{node}</b> has read nothing{first > 0 && ` after step ${first - 1}`}.
      </p>
      <Button label="Mark it clean" onClick={() => edit(paint(node, first, Math.max(first, steps.value - 1), "0"))} />
      {isSimulated && (
        <Button label="Read the simulated spill" disabled={!lazy} onClick={() => lazy?.readTruth(node)} />
      )}
    </div>
  );
}
