// Reads networks, cases and readings. The first screen needs none of this, so it loads with the first file.

import { batch } from "@preact/signals";
import { type FileKind, decode, kindOf } from "../engine/decode.js";
import { inputError, isInputError } from "../engine/problem.js";
import type { Case } from "../engine/types.js";
import { MODENA_EXAMPLE, modenaCase, takeModenaRequest } from "../examples/gallery.js";
import { isModena } from "../examples/modena.js";
import { importer, tools } from "../worker/remotes.js";
import { current } from "./document.js";
import { transform, withFlows } from "./importing.js";
import { inform } from "./notices.js";
import { complete, show } from "./opening.js";
import { type ReadingsReport, type ReadingsRequest, networkReport, readingsReport } from "./reports.js";
import { panel, tool } from "./view.js";

const SNIFFED_BYTES = 4096;

/** Opens networks and cases first, so that readings dropped with them land on them. */
export async function readFiles(files: File[]): Promise<void> {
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

export function openReadings(name: string, content: Uint8Array | string): Promise<void> {
  const earlier = current.peek();
  return applyReadings({ name, content, options: {}, earlier, keepsEarlier: false, accounted: idsOf(earlier) }, false);
}

function idsOf(source: Case): string[] {
  return source.sensors.map((sensor) => sensor.node);
}

export async function applyReadings(request: ReadingsRequest, isRepeat: boolean): Promise<void> {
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
