// Files, pasted readings and changes to an imported network. Nothing reaches the case until all of it has worked.

import { batch } from "@preact/signals";
import { type FileKind, decode, kindOf } from "../engine/decode.js";
import { inputError, isInputError } from "../engine/problem.js";
import type { Case } from "../engine/types.js";
import { MODENA_EXAMPLE, modenaCase, takeModenaRequest } from "../examples/gallery.js";
import { isModena } from "../examples/modena.js";
import { importer, tools } from "../worker/remotes.js";
import { current, edit, work } from "./document.js";
import { complain, inform } from "./notices.js";
import { complete, show } from "./opening.js";
import { type ReadingsReport, type ReadingsRequest, networkReport, readingsReport } from "./reports.js";
import { runTask } from "./tasks.js";
import { dialog, panel, tool } from "./view.js";

const SNIFFED_BYTES = 4096;

/** Opens networks and cases first, so that readings dropped with them land on them. */
export function openFiles(files: File[]): void {
  dialog.value = null;
  void runTask("Reading", async () => {
    const sniff = async (file: File): Promise<{ file: File; kind: FileKind }> => {
      const start = new Uint8Array(await file.slice(0, SNIFFED_BYTES).arrayBuffer());
      return { file, kind: kindOf(file.name, decode(start).text) };
    };
    const sniffed = await Promise.all(files.map(sniff));
    if (
      sniffed.filter(({ kind }) => kind === "readings").length > 1 ||
      sniffed.filter(({ kind }) => kind !== "readings").length > 1
    ) {
      throw inputError(
        "Open one network or case, and one readings file, at a time. A readings file can hold many sensors.",
      );
    }
    for (const { file, kind } of sniffed.toSorted((first, second) => first.kind.localeCompare(second.kind))) {
      try {
        await tools.call("checkFileSize", file.size);
        const bytes = new Uint8Array(await file.arrayBuffer());
        await { case: openCaseFile, network: openNetwork, readings: openReadings }[kind](file.name, bytes);
      } catch (error) {
        throw isInputError(error) ? inputError(`${file.name}: ${error.message}`) : error;
      }
    }
  });
}

async function openCaseFile(name: string, bytes: Uint8Array): Promise<void> {
  const { text, warnings } = decode(bytes);
  const completed = await complete(await tools.call("parseCase", text));
  show({ title: name.replace(/\.json$/i, ""), ...completed.case }, { isOwn: true });
  if (warnings.length + completed.warnings.length > 0) inform([...warnings, ...completed.warnings].join(" "));
}

async function openNetwork(name: string, bytes: Uint8Array<ArrayBuffer>): Promise<void> {
  if (takeModenaRequest() && (await isModena(bytes)))
    return show({ ...(await modenaCase(bytes)), title: MODENA_EXAMPLE.title });
  const { case: source, summary, warnings } = await complete(await importer.call("readNetwork", bytes, name));
  batch(() => {
    show(source, { isOwn: true, view: "panel=import" });
    [networkReport.value, tool.value] = [{ summary, warnings }, "sensor"];
  });
}

export function pasteReadings(name: string, text: string): void {
  dialog.value = null;
  void runTask("Reading", () => openReadings(name, text));
}

/** Reads the last readings again with other choices. */
export function rereadReadings(request: ReadingsRequest): void {
  void runTask("Reading", () => applyReadings(request, true));
}

function openReadings(name: string, content: Uint8Array | string): Promise<void> {
  const earlier = current.peek();
  return applyReadings({ name, content, options: {}, earlier, keepsEarlier: false, accounted: idsOf(earlier) }, false);
}

function idsOf(source: Case): string[] {
  return source.sensors.map((sensor) => sensor.node);
}

async function applyReadings(request: ReadingsRequest, isRepeat: boolean): Promise<void> {
  const { content, options, earlier, keepsEarlier } = request;
  const report = (shown: ReadingsReport): void =>
    batch(() => void ([readingsReport.value, panel.value, tool.value] = [shown, "import", "move"]));
  try {
    await transform(async (source) => {
      const onStep = keepsEarlier ? { ...options, step_s: earlier.step_s } : options;
      const { case: read, ...outcome } = await importer.call("readReadings", content, source, onStep);
      const joined = keepsEarlier ? await importer.call("withReadingsOf", read, earlier) : read;
      const entered = source.sensors.filter((sensor) => !request.accounted.includes(sensor.node));
      const whole =
        entered.length > 0 ? await importer.call("withReadingsOf", joined, { ...source, sensors: entered }) : joined;
      const directed = await withFlows(whole);
      report({ ...request, accounted: idsOf(joined), outcome });
      return directed;
    });
  } catch (error) {
    // A question, or a fault in an answer to one, belongs beside the options.
    if (!isInputError(error) || !(error.question || isRepeat)) throw error;
    report({ ...request, outcome: { question: error.question, message: error.message } });
  }
}

/** Edits the case by slow work. The sliders may move meanwhile, and if another case is opened the work is dropped. */
export async function transform(change: (source: Case) => Promise<Case>): Promise<void> {
  const name = work.peek();
  const changed = await change(current.peek());
  if (work.peek() === name) edit((source) => ({ ...changed, fields: source.fields }));
}

async function withFlows(source: Case): Promise<Case> {
  if (!source.epanet) return source;
  const { case: directed, summary, warnings } = await importer.call("directFlows", source);
  const ofFile = networkReport.peek()?.warnings.filter((warning) => !warning.includes("(first at ")) ?? [];
  networkReport.value = { summary, warnings: [...new Set([...ofFile, ...warnings])] };
  return directed;
}

/** Takes the flows of another moment, typed as a time. */
export function setMoment(text: string): void {
  void runTask("Solving the hydraulics", async () => {
    const atS = await importer.call("parseTime", text);
    try {
      await transform((source) => withFlows({ ...source, epanet: source.epanet && { ...source.epanet, at_s: atS } }));
    } catch (error) {
      if (!isInputError(error) || error.solved_until_s === null) throw error;
      complain(error.message, {
        label: "Use the last solved moment",
        run: () => setMoment(String(error.solved_until_s)),
      });
    }
  });
}

/** Changes the step, typed as a time. */
export function setStep(text: string): void {
  void runTask("Changing the step", async () => {
    const stepS = await importer.call("parseTime", text);
    await transform(async (source) => withFlows(await importer.call("withStep", source, stepS)));
  });
}
