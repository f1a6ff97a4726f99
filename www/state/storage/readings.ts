// Reads a readings file into the case, or else asks how. It loads with the first file.

import { batch } from "@preact/signals";
import { isInputError } from "../../engine/problem.js";
import type { Case } from "../../engine/types.js";
import { importer } from "../../worker/remotes.js";
import { current, work } from "../document/document.js";
import { transform, withFlows } from "./importing.js";
import type { ReadingsChange, ReadingsReport, ReadingsRequest } from "../view/reports.js";
import { readingsOrigin, readingsReport } from "../view/reports.js";
import { panel, tool } from "../view/view.js";

export function openReadings(name: string, content: Uint8Array | string): Promise<void> {
  const earlier = current.peek();
  return apply({ name, content, options: {}, earlier, keepsEarlier: false, accounted: idsOf(earlier) }, null);
}

export async function reread(change: ReadingsChange): Promise<void> {
  const last = readingsReport.peek();
  if (last) await apply({ ...last, ...change(last) }, last);
}

/** Shows the last file's rows and values, with all that can be said of them. */
export async function openForm(): Promise<void> {
  const last = readingsReport.peek();
  const form = last && (await formFor(last));
  if (last && readingsReport.peek() === last) readingsReport.value = { ...last, form };
}

function idsOf(source: Case): string[] {
  return source.sensors.map((sensor) => sensor.node);
}

/**
 * The case that a file is read against. It remembers nothing of an earlier try at this file, and recalls no answers
 * once those are among the options. Otherwise an answer could never be taken back. A log keeps its dates.
 */
function target(source: Case, { earlier, hasAllAnswers }: ReadingsRequest): Case {
  const [{ remembered }, { calendar }] = [earlier, source.samples?.length ? source : earlier];
  return { ...source, calendar, remembered: remembered && hasAllAnswers ? { sites: remembered.sites } : remembered };
}

async function formFor(request: ReadingsRequest): Promise<NonNullable<ReadingsReport["form"]>> {
  const { content, options } = request;
  const survey = await importer.call("surveyReadings", content, target(current.peek(), request), options).catch(orNull);
  return { survey, sheets: (await importer.call("sheetNames", content).catch(orNull)) ?? [] };
}

/** Reading the file meets the same fault, and reports it. */
function orNull(error: unknown): null {
  if (isInputError(error)) return null;
  throw error;
}

async function apply(request: ReadingsRequest, last: ReadingsReport | null): Promise<void> {
  const { content, options, earlier, keepsEarlier } = request;
  const name = work.peek();
  const report = (shown: ReadingsReport): void => {
    if (work.peek() === name)
      batch(() => void ([readingsReport.value, panel.value, tool.value] = [shown, "import", "move"]));
  };
  const form = last?.form ? await formFor(request) : null;
  let done: ReadingsReport;
  const announce = (): void => {
    // The user may have closed the form meanwhile.
    report({ ...done, form: readingsReport.peek()?.form ? form : null });
    readingsOrigin.value = { report: done, sensors: current.peek().sensors };
  };
  try {
    await transform(async (source) => {
      const onStep = keepsEarlier ? { ...options, step_s: earlier.step_s } : options;
      const { case: read, ...outcome } = await importer.call("readReadings", content, target(source, request), onStep);
      const joined = keepsEarlier ? await importer.call("withReadingsOf", read, earlier) : read;
      const entered = source.sensors.filter((sensor) => !request.accounted.includes(sensor.node));
      const whole =
        entered.length > 0 ? await importer.call("withReadingsOf", joined, { ...source, sensors: entered }) : joined;
      done = { ...request, accounted: idsOf(joined), outcome: { ...outcome, calendar: read.calendar }, form };
      return withFlows(whole);
    }, announce);
  } catch (error) {
    if (!isInputError(error)) throw error;
    const asking = form ?? (await formFor(request));
    // A fault in a table may come of reading the wrong column, so it too belongs beside the choices.
    if (!last && !error.question && !asking.survey) throw error;
    report({ ...request, outcome: { question: error.question, message: error.message }, form: asking });
  }
}
