// A note at the head of each panel, which takes a newcomer through the example of an incident.

import { ArrowRight, X } from "lucide-preact";
import type { JSX } from "preact";
import { type Panel, isTouring, panel } from "../../state/view/view.js";
import { Button } from "../common/controls.js";

const STOPS: [panel: Panel | null, text: string][] = [
  ["import", "You are on duty, and an alarm has come in. First see what the sensors read, here and under the map."],
  [null, "Several nodes could explain that. Click one to see when it would have begun."],
  ["time", "Warnings cannot wait for the source. Press Play to follow the water, on into the hours ahead."],
  ["sample", "Send a crew, and press Simulate for its result. A few samples narrow both the source and the spread."],
  ["report", "Save the report for whoever takes over. The star on the map now shows where this spill really was."],
];

export function Tour(): JSX.Element | null {
  const at = STOPS.findIndex(([stop]) => stop === panel.value);
  if (!isTouring.value || at < 0) return null;
  const next = STOPS[at + 1];
  return (
    <aside class="tour" aria-label="Tour">
      <p aria-live="polite">
        <b>
          {at + 1}/{STOPS.length}
        </b>{" "}
        {STOPS[at][1]}
      </p>
      <Button label="End the tour" icon={X} iconOnly="always" onClick={() => (isTouring.value = false)} />
      {next && (
        <Button label="Next" icon={ArrowRight} iconOnly="always" primary onClick={() => (panel.value = next[0])} />
      )}
    </aside>
  );
}
