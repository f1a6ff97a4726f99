// All that can be said of a readings file. Each change reads it again, and a question stands by what answers it.

import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Survey } from "../../engine/types.js";
import { type ReadingsReport, readingsReport } from "../../state/view/reports.js";
import { Button, Choice, Field } from "../common/controls.js";
import { count } from "../common/format.js";
import { Columns } from "./Columns.js";
import { Select } from "./Select.js";
import { Sites } from "./Sites.js";
import { Outcome } from "./Summary.js";
import { Times } from "./Times.js";
import { Values, hasMeasurements } from "./Values.js";
import { answer, questionOf } from "./answer.js";
import "../../styles/import.css";

interface FormProps {
  report: ReadingsReport;
  survey: Survey | null;
  sheets: string[];
}

export function ReadingsForm({ report, survey, sheets }: FormProps): JSX.Element {
  const { outcome, options } = report;
  const [question, message] = [questionOf(report), "message" in outcome ? outcome.message : null];
  const asked = (...questions: (string | null)[]): string | null =>
    // With no survey there is no part for most questions to stand in.
    questions.includes(survey || question === "sheet" ? question : null) ? message : null;
  const close = (): void => void (readingsReport.value = message === null ? { ...report, form: null } : null);
  const mark = survey?.options.decimal_mark;
  return (
    <div class="readings-form">
      <header>
        <div>
          <h2 class="clipped">Readings from {report.name}</h2>
          <p class="muted small" aria-live="polite">
            {progress(report)}
          </p>
        </div>
        <Button label={message === null ? "Done" : "Close"} primary={message === null} onClick={close} />
      </header>
      {asked(null) && <Part question={message} />}
      {(sheets.length > 1 || question === "sheet") && (
        <Part question={asked("sheet")}>
          <Field label="Sheet">
            <Select
              label="Sheet"
              value={options.sheet ?? ""}
              options={[["", "The one with readings"], ...sheets.map((name): [string, string] => [name, name])]}
              onChange={(sheet) => answer({ sheet: sheet || null, mapping: null, columns: null })}
            />
          </Field>
        </Part>
      )}
      {survey && (
        <>
          <Part title="Columns" question={asked("columns", "start", "date_order")}>
            <Columns survey={survey} />
            <Times survey={survey} question={question} />
          </Part>
          {survey.series.length > 0 && (
            <Part title="Sites" question={asked("sites")}>
              <Sites series={survey.series} />
            </Part>
          )}
          {(hasMeasurements(survey) || asked("threshold", "decimal_mark")) && (
            <Part title="What counts as positive" question={asked("threshold", "decimal_mark")}>
              {(mark || question === "decimal_mark") && (
                <Choice
                  label="Decimal mark"
                  value={mark}
                  options={[
                    { value: "point", label: "Point: 1.5" },
                    { value: "comma", label: "Comma: 1,5" },
                  ]}
                  onChange={(chosen) => answer({ decimal_mark: chosen })}
                />
              )}
              <Values survey={survey} />
            </Part>
          )}
        </>
      )}
      {(message === null || report.keepsEarlier) && (
        <Part title="How it was read" question={null}>
          <Outcome report={report} />
        </Part>
      )}
    </div>
  );
}

function progress({ outcome }: ReadingsReport): string {
  if ("message" in outcome) return "The case stays as it is until this is settled.";
  const warned = outcome.warnings.length > 0 ? `, with ${count(outcome.warnings.length, "warning")} below` : "";
  return `Read${warned}. Each change applies at once.`;
}

interface PartProps {
  title?: string;
  question: string | null;
  children?: ComponentChildren;
}

/** Comes into view when it gets a question. */
function Part({ title, question, children }: PartProps): JSX.Element {
  const ref = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (question !== null) ref.current?.scrollIntoView({ block: "start" });
  }, [question !== null]);
  return (
    <div ref={ref} class="part">
      {title && <h3>{title}</h3>}
      {question !== null && (
        <p class="caution verbatim" role="alert">
          {question}
        </p>
      )}
      {children}
    </div>
  );
}
