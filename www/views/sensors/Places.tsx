// The suggested places, best first, with what all so far are worth. They and what they miss are marked on the map.

import { Ban } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect, useMemo } from "preact/hooks";
import type { Placement, Worth } from "../../engine/types.js";
import { nodeIndex, nodes } from "../../state/document/document.js";
import { fitMap, selection, soughtNode } from "../../state/view/view.js";
import { Button } from "../common/controls.js";
import { type Overlay, type Shading, useOverlay } from "../map/overlay.js";
import { noticedText, suspectsText, timeText } from "./worth.js";

/** From a spill that is mostly unnoticed to one that is pinned down. */
const SHADES = [1, 0.45, 0.15, 0];

function between(least: number, most: number): string {
  return least === most ? String(most) : `${least}–${most}`;
}

/** The classes of suspects grow with the network, since ten are many in a village and few in a city. */
function shadingOf({ nodes: worths }: Placement): Shading {
  const few = Math.floor(worths.length ** 0.25);
  const some = Math.max(few + 1, Math.floor(worths.length ** 0.5));
  const index = nodeIndex.peek();
  const values = new Float64Array(index.size).fill(NaN);
  for (const { id, noticed, suspects } of worths) {
    const [node, left] = [index.get(id), Math.round(suspects ?? 0)];
    if (node !== undefined && typeof noticed === "number")
      values[node] = SHADES[noticed < 0.5 ? 0 : left > some ? 1 : left > few ? 2 : 3];
  }
  const labels = ["often missed", `${some + 1}+`, between(few + 1, some), between(1, few)];
  const classes = labels.map((label, at) => ({ label, value: SHADES[at] }));
  return { title: "Suspects left by a spill here", values, classes };
}

function marksOf(placement: Placement): Overlay {
  return {
    tags: placement.sensors.flatMap((id, at) => {
      const node = nodeIndex.peek().get(id);
      return node === undefined ? [] : { node, kind: "proposed" as const, text: `new ${at + 1}` };
    }),
    shading: shadingOf(placement),
  };
}

function Figures({ worth }: { worth: Worth }): JSX.Element {
  return (
    <>
      <td>{noticedText(worth)}</td>
      <td>{timeText(worth)}</td>
      <td>{suspectsText(worth)}</td>
    </>
  );
}

function show(id: string): void {
  const node = nodeIndex.peek().get(id);
  if (node !== undefined) [selection.value, soughtNode.value] = [{ node: id }, { node }];
}

export function Places({ placement, onBar }: { placement: Placement; onBar(id: string): void }): JSX.Element {
  useOverlay(useMemo(() => marksOf(placement), [placement, nodes.value]));
  // The map may have been framing an incident.
  useEffect(() => fitMap(), []);
  const { sensors, kept, before, after, existing } = placement;
  const other = (name: string, worth: Worth): JSX.Element => (
    <tr class="muted">
      <th scope="row">{name}</th>
      <Figures worth={worth} />
      <td />
    </tr>
  );
  return (
    <table class="places">
      <thead>
        <tr class="muted">
          <th scope="col">With each</th>
          <th scope="col">Noticed</th>
          <th scope="col">Mean time</th>
          <th scope="col">Suspects</th>
          <td />
        </tr>
      </thead>
      <tbody>
        {kept.length > 0 && other(`${kept.length} kept`, before)}
        {sensors.map((id, at) => (
          <tr key={id} data-place={id}>
            <th scope="row">
              <span class="muted">{at + 1}</span> <Button label={id} hint="Show on the map" onClick={() => show(id)} />
            </th>
            <Figures worth={after[at]} />
            <td>
              <Button label={`Bar ${id}`} icon={Ban} iconOnly="always" onClick={() => onBar(id)} />
            </td>
          </tr>
        ))}
        {existing && other("Yours instead", existing)}
      </tbody>
    </table>
  );
}
