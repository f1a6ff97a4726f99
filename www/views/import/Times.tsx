// What the columns leave open: the quantity, what the times count, and where they start.

import type { JSX } from "preact";
import type { Survey, TimeUnit } from "../../engine/types.js";
import { Button, Choice, Field, TextBox } from "../common/controls.js";
import { changeMapping } from "./Columns.js";
import { Select } from "./Select.js";
import { answer } from "./answer.js";

const FROM_THE_START: [TimeUnit, string][] = [
  ["milliseconds", "Milliseconds"],
  ["seconds", "Seconds"],
  ["minutes", "Minutes"],
  ["hours", "Hours"],
  ["days", "Days"],
  ["steps", "Steps"],
  ["elapsed", "h:mm from the start"],
];
const BY_THE_CLOCK: [TimeUnit, string][] = [
  ["clock", "Times of day"],
  ["unix", "Unix times"],
  ["spreadsheet", "A spreadsheet's dates"],
];

/** The first row's date, if it can be read only one way and the rows run forward in time. */
function firstDay({ rows }: Survey): string | undefined {
  const column = rows[0]?.findIndex((cell) => /^\d{4}-\d\d-\d\d/.test(cell)) ?? -1;
  return column >= 0 && rows.every((row) => row[column] >= rows[0][column]) ? rows[0][column].slice(0, 10) : undefined;
}

export function Times({ survey, question }: { survey: Survey; question: string | null }): JSX.Element {
  const { mapping, quantities, options } = survey;
  const isByClock = mapping.roles.includes("time") && FROM_THE_START.every(([unit]) => unit !== mapping.time_unit);
  const day = firstDay(survey);
  return (
    <div class="row">
      {quantities.length > 1 && (
        <Field label="Quantity">
          <Select
            label="Quantity"
            value={mapping.quantity ?? ""}
            options={quantities.map((name) => [name, name])}
            onChange={(quantity) => changeMapping(() => ({ quantity }))}
          />
        </Field>
      )}
      {mapping.time_unit && (
        <Field label="Times are">
          <Select
            label="Times are"
            value={mapping.time_unit}
            options={[...FROM_THE_START, ...BY_THE_CLOCK]}
            onChange={(unit) => changeMapping(() => ({ time_unit: unit }))}
          />
        </Field>
      )}
      {(question === "start" || options.start || (isByClock && question !== "columns")) && (
        <Field label="The model starts">
          <TextBox
            label="The model starts"
            placeholder="yyyy-mm-dd"
            value={options.start ?? ""}
            onCommit={(start) => answer({ start: start || null })}
          />
        </Field>
      )}
      {question === "start" && day && <Button label={`Use ${day}`} primary onClick={() => answer({ start: day })} />}
      {(question === "date_order" || options.date_order) && (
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
      {question === "columns" && survey.series.length > 0 && (
        <Button
          label="Read it as shown"
          primary
          onClick={() => answer(({ form }) => ({ mapping: form?.survey?.mapping }))}
        />
      )}
    </div>
  );
}
