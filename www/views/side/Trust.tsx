// How far the dilution method may take the network to be from its model.

import type { JSX } from "preact";
import { current, edit } from "../../state/document/document.js";
import { setSolver } from "../../state/document/edits.js";
import { Choice } from "../common/controls.js";

const QUESTION = "How far do you trust the model?";
const LEVELS = [
  { value: "exact", label: "Fully", hint: "Its flows are the network's, as in a simulation" },
  { value: "usual", label: "As usual", hint: "It may be off as a calibrated model is" },
  { value: "rough", label: "Roughly", hint: "It is certainly off, by twice as much" },
] as const;

export function Trust(): JSX.Element {
  const trust = current.value.solver?.trust ?? "usual";
  return (
    <div class="trust">
      <p class="small">{QUESTION}</p>
      <Choice
        label={QUESTION}
        value={trust}
        options={[...LEVELS]}
        onChange={(chosen) => chosen !== trust && edit(setSolver({ trust: chosen === "usual" ? undefined : chosen }))}
      />
    </div>
  );
}
