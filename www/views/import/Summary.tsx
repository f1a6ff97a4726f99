// How a file was understood: in sentences, and for readings by their first rows too.

import { SlidersHorizontal } from "lucide-preact";
import type { JSX } from "preact";
import { moment } from "../../engine/clock.js";
import { openReadingsForm, rereadReadings } from "../../state/storage/importing.js";
import type { ReadingsReport, Report } from "../../state/view/reports.js";
import { Button, Check } from "../common/controls.js";
import { count } from "../common/format.js";

export function Summary({ report }: { report: Report }): JSX.Element {
  return (
    <ul class="summary">
      {report.warnings.map((text) => (
        <li key={text} class="caution">
          {text}
        </li>
      ))}
      {report.summary.map((text) => (
        <li key={text}>{text}</li>
      ))}
    </ul>
  );
}

export function ReadingsSummary({ report }: { report: ReadingsReport }): JSX.Element {
  return (
    <>
      <div class="row spread">
        <h3 class="clipped">Readings from {report.name}</h3>
        <Button label="Change how it is read" icon={SlidersHorizontal} onClick={openReadingsForm} />
      </div>
      <Outcome report={report} />
    </>
  );
}

export function Outcome({ report: { outcome, earlier, keepsEarlier } }: { report: ReadingsReport }): JSX.Element {
  const isRead = "preview" in outcome;
  return (
    <>
      {earlier.sensors.length > 0 && (isRead || keepsEarlier) && (
        <div class={keepsEarlier ? undefined : "caution"}>
          {!keepsEarlier && <p>These replace the earlier readings of {count(earlier.sensors.length, "sensor")}.</p>}
          <Check
            label="Keep the earlier readings too"
            checked={keepsEarlier}
            onChange={(keeps) => rereadReadings(() => ({ keepsEarlier: keeps }))}
          />
        </div>
      )}
      {isRead && <Summary report={outcome} />}
      {isRead && (
        <table class="preview">
          <thead>
            <tr>
              {["Line", "Node", "Time", "read as", "Value", "read as"].map((heading, at) => (
                <th key={at} scope="col">
                  {heading}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {outcome.preview.map(({ line, node, time_text, time_s, value_text, positive }, at) => (
              <tr key={at}>
                {[
                  line,
                  node,
                  time_text,
                  moment(time_s, outcome.calendar),
                  value_text,
                  positive === null ? "missing" : positive ? "positive" : "clean",
                ].map((cell, column) => (
                  <td key={column}>{cell}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </>
  );
}
