// How the network and the readings were understood, and the choices that change that.

import { ClipboardPaste, FolderOpen } from "lucide-preact";
import type { JSX } from "preact";
import { clock } from "../../engine/clock.js";
import type { ReadingsOptions } from "../../engine/types.js";
import { epanet, stepS } from "../../state/document.js";
import { rereadReadings, setMoment, setStep } from "../../state/importing.js";
import { type ReadingsReport, type Report, networkReport, readingsReport } from "../../state/reports.js";
import { dialog } from "../../state/view.js";
import { Button, Check, Choice, Field, NumberBox, TextBox } from "../common/controls.js";
import { count } from "../common/format.js";
import { pickFiles } from "../shell/FileInput.js";
import { Concentrations } from "./Concentrations.js";

export function ImportPanel(): JSX.Element {
  return (
    <>
      {readingsReport.value && <ReadingsSummary report={readingsReport.value} />}
      <div class="row">
        <Button label="Load readings…" icon={FolderOpen} primary={!readingsReport.value} onClick={pickFiles} />
        <Button label="Paste readings…" icon={ClipboardPaste} onClick={() => (dialog.value = "open")} />
      </div>
      {epanet.value && (
        <>
          <h3>Network</h3>
          {networkReport.value && <Summary report={networkReport.value} />}
          <div class="row">
            <Field label="Step, seconds">
              <TextBox label="Step, seconds" value={String(stepS.value)} onCommit={setStep} />
            </Field>
            <Field label="Flows at, h:mm">
              <TextBox
                label="Flows at, h:mm"
                value={clock(epanet.value.at_s)}
                onCommit={(text) => setMoment(/^\d+$/.test(text) ? `${text}:00` : text)}
              />
            </Field>
          </div>
          <p class="muted small">The arrows show the flows at that moment, and BP takes them as steady.</p>
        </>
      )}
      <Concentrations />
    </>
  );
}

function Summary({ report }: { report: Report }): JSX.Element {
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

function ReadingsSummary({ report }: { report: ReadingsReport }): JSX.Element {
  const { name, options, outcome, earlier, keepsEarlier } = report;
  const answer = (more: ReadingsOptions): void => rereadReadings({ ...report, options: { ...options, ...more } });
  const question = "question" in outcome ? outcome.question : null;
  const asks = (option: keyof ReadingsOptions): boolean => question === option || option in options;
  return (
    <>
      <h3 class="clipped">Readings from {name}</h3>
      {"message" in outcome && (
        <p class="caution verbatim" role="alert">
          {outcome.message}
        </p>
      )}
      {"preview" in outcome && earlier.sensors.length > 0 && (
        <div class={keepsEarlier ? undefined : "caution"}>
          {!keepsEarlier && `These replace the earlier readings of ${count(earlier.sensors.length, "sensor")}.`}
          <Check
            label="Keep the earlier readings too"
            checked={keepsEarlier}
            onChange={(keeps) => rereadReadings({ ...report, keepsEarlier: keeps })}
          />
        </div>
      )}
      {asks("start") && (
        <Field label="The model's time 0">
          <TextBox
            label="The model's time 0"
            placeholder="2025-03-14 06:00"
            value={options.start ?? ""}
            onCommit={(start) => answer({ start })}
          />
        </Field>
      )}
      {asks("date_order") && (
        <Choice
          label="Order of dates"
          value={options.date_order}
          options={[
            { value: "dmy", label: "Day first" },
            { value: "mdy", label: "Month first" },
          ]}
          onChange={(order) => answer({ date_order: order })}
        />
      )}
      {asks("decimal_mark") && (
        <Choice
          label="Decimal mark"
          value={options.decimal_mark}
          options={[
            { value: "point", label: "Point: 1.5" },
            { value: "comma", label: "Comma: 1,5" },
          ]}
          onChange={(mark) => answer({ decimal_mark: mark })}
        />
      )}
      {asks("threshold") && (
        <Field label="Positive above">
          <NumberBox
            label="Positive above"
            isDeferred
            value={options.threshold ?? undefined}
            min={0}
            max={1e12}
            step="any"
            onChange={(threshold) => answer({ threshold })}
          />
        </Field>
      )}
      {"preview" in outcome && (
        <>
          <Summary report={outcome} />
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
                    clock(time_s),
                    value_text,
                    positive === null ? "missing" : positive ? "positive" : "clean",
                  ].map((cell, column) => (
                    <td key={column}>{cell}</td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </>
      )}
    </>
  );
}
