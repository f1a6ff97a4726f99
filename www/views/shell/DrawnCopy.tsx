// Asks before an edit parts an imported network from its EPANET model.

import type { JSX } from "preact";
import { calendar } from "../../state/document/document.js";
import { answerCopy } from "../../state/document/drawing.js";
import { Button } from "../common/controls.js";

export function DrawnCopy(): JSX.Element {
  return (
    <>
      <p>This network follows its EPANET model, so this change can only be made to a drawn copy. The copy loses:</p>
      <ul class="losses">
        <li>the hydraulics: each pipe keeps the direction and delay that it has now, and pipes with no flow go</li>
        <li>the dilution method, the spread and the samples</li>
        <li>the choice of step and of the moment whose flows are used</li>
        {calendar.value && <li>the dates and times of the readings, which are then counted in steps</li>}
      </ul>
      <p class="muted">Undo brings the model back.</p>
      <div class="row">
        <Button label="Keep the model" primary onClick={() => answerCopy(false)} />
        <Button label="Make a drawn copy" onClick={() => answerCopy(true)} />
      </div>
    </>
  );
}
