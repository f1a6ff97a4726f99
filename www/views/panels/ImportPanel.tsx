// How the network and the readings were understood, and the choices that change that.

import { ClipboardPaste, FolderOpen } from "lucide-preact";
import type { JSX } from "preact";
import { moment } from "../../engine/clock.js";
import { calendar, epanet, sensors, stepS } from "../../state/document/document.js";
import { setMoment, setStep } from "../../state/storage/importing.js";
import { networkReport, readingsReport } from "../../state/view/reports.js";
import { dialog } from "../../state/view/view.js";
import { MomentBox } from "../common/MomentBox.js";
import { Button, Field, TextBox } from "../common/controls.js";
import { ReadingsForm } from "../import/ReadingsForm.js";
import { ReadingsSummary, Summary } from "../import/Summary.js";
import { pickFiles } from "../shell/FileInput.js";
import { Concentrations } from "./Concentrations.js";

export function ImportPanel(): JSX.Element {
  const report = readingsReport.value;
  if (report?.form) return <ReadingsForm report={report} {...report.form} />;
  return (
    <>
      {report && <ReadingsSummary report={report} />}
      <div class="row">
        <Button label="Load readings…" icon={FolderOpen} primary={sensors.value.length === 0} onClick={pickFiles} />
        <Button label="Paste readings…" icon={ClipboardPaste} onClick={() => (dialog.value = "open")} />
      </div>
      <Concentrations />
      {epanet.value && (
        <>
          <h3>Network</h3>
          {networkReport.value && <Summary report={networkReport.value} />}
          <div class="form">
            <Field label="Step, seconds">
              <TextBox label="Step, seconds" value={String(stepS.value)} onCommit={setStep} />
            </Field>
            <MomentBox label="Flows at" value={moment(epanet.value.at_s, calendar.value)} onCommit={setMoment} />
          </div>
          <p class="muted small">The arrows show the flows at that moment, and BP takes them as steady.</p>
        </>
      )}
    </>
  );
}
