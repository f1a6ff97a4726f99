// Files, pasted readings and changes to an imported network. Nothing reaches the case until all of it has worked.

import { batch } from "@preact/signals";
import { isInputError } from "../../engine/problem.js";
import type { Case } from "../../engine/types.js";
import { importer } from "../../worker/remotes.js";
import { current, edit, work } from "../document/document.js";
import { complain, inform } from "../view/notices.js";
import { runOpening } from "./opening.js";
import { type ReadingsChange, networkReport } from "../view/reports.js";
import { runTask, taskCode } from "../view/tasks.js";
import { dialog } from "../view/view.js";

function runReading(job: (readers: typeof import("./files.js")) => Promise<void>): void {
  void runOpening("Reading", async (checkpoint) => job(await taskCode(import("./files.js"), checkpoint)));
}

export function openFiles(files: File[]): void {
  dialog.value = null;
  runReading(({ readFiles }) => readFiles(files));
}

export function pasteReadings(name: string, text: string): void {
  dialog.value = null;
  runReading(({ openReadings }) => openReadings(name, text));
}

/** Reads the last readings again with other choices. */
export function rereadReadings(change: ReadingsChange): void {
  runReading(({ reread }) => reread(change));
}

export function openReadingsForm(): void {
  runReading(({ openForm }) => openForm());
}

/**
 * Edits the case by slow work. The sliders may move meanwhile. After any other edit `change`
 * runs again on the newer case, and if another case is opened the work is dropped. `alongside` runs with the edit.
 */
export async function transform(change: (source: Case) => Promise<Case>, alongside?: () => void): Promise<void> {
  const [name, before] = [work.peek(), current.peek()];
  const changed = await change(before);
  if (work.peek() !== name) return;
  if (differsBeyondFields(before, current.peek())) return transform(change, alongside);
  batch(() => {
    edit((source) => ({ ...changed, fields: source.fields }));
    alongside?.();
  });
}

/** An edit shares what it did not change, so the parts can be compared by identity. */
function differsBeyondFields(first: Case, second: Case): boolean {
  const keys = Object.keys({ ...first, ...second }) as (keyof Case)[];
  return keys.some((key) => key !== "fields" && first[key] !== second[key]);
}

export async function withFlows(source: Case): Promise<Case> {
  if (!source.epanet) return source;
  const { case: directed, summary, warnings } = await importer.call("directFlows", source);
  const ofFile = networkReport.peek()?.warnings.filter((warning) => !warning.includes("(first at ")) ?? [];
  networkReport.value = { summary, warnings: [...new Set([...ofFile, ...warnings])] };
  return directed;
}

/** The model time of a moment that is typed as the case shows its times. A number alone is an hour. */
export function readMoment(text: string): Promise<number> {
  return importer.call("parseMoment", /^\d+$/.test(text) ? `${text}:00` : text, current.peek());
}

/** Takes the flows of another moment: a model time, or one that is typed. */
export function setMoment(moment: string | number): void {
  void runTask("Solving the hydraulics", async () => {
    const atS = typeof moment === "number" ? moment : await readMoment(moment);
    try {
      await transform((source) => withFlows({ ...source, epanet: source.epanet && { ...source.epanet, at_s: atS } }));
    } catch (error) {
      if (!isInputError(error) || error.solved_until_s === null) throw error;
      const lastS = error.solved_until_s;
      complain(error.message, { label: "Use the last solved moment", run: () => setMoment(lastS) });
    }
  });
}

/** Changes the step, typed as a time. */
export function setStep(text: string): void {
  void runTask("Changing the step", async () => {
    const stepS = await importer.call("parseTime", text);
    const name = work.peek();
    await transform(async (source) => withFlows(await importer.call("withStep", source, stepS)));
    if (work.peek() === name && "recorded" in current.peek()) {
      inform(
        "Several readings now share a step, which is positive if any of them is. A finer step brings them all back.",
      );
    }
  });
}
