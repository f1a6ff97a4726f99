// Reads networks, cases and readings. The first screen needs none of this, so it loads with the first file.

import { batch } from "@preact/signals";
import { type FileKind, decode, isWorkbook, kindOf } from "../../engine/decode.js";
import { inputError, isInputError } from "../../engine/problem.js";
import { MODENA_EXAMPLE, modenaCase, takeModenaRequest } from "../../examples/gallery.js";
import { isModena } from "../../examples/modena.js";
import { importer, tools } from "../../worker/remotes.js";
import { inform } from "../view/notices.js";
import { complete, show } from "./opening.js";
import { openReadings } from "./readings.js";
import { networkReport } from "../view/reports.js";
import { tool } from "../view/view.js";

export { openForm, openReadings, reread } from "./readings.js";

const SNIFFED_BYTES = 4096;

/** Opens networks and cases first, so that readings dropped with them land on them. */
export async function readFiles(files: File[]): Promise<void> {
  const sniff = async (file: File): Promise<{ file: File; kind: FileKind }> => {
    const start = new Uint8Array(await file.slice(0, SNIFFED_BYTES).arrayBuffer());
    return { file, kind: isWorkbook(start) ? "readings" : kindOf(file.name, decode(start).text) };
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
  const completed = await complete(await importer.call("parseCase", text));
  show({ title: name.replace(/\.(json|html?)$/i, ""), ...completed.case }, { isOwn: true });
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
