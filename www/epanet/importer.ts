// The one import path of the page, the command line and scripts.

import * as engine from "../../pkg/full/headwater.js";
import { decode, isWorkbook } from "../engine/decode.js";
import { inputError } from "../engine/problem.js";
import type { Sheet, SiteMatch, Survey } from "../engine/types.js";
import type { Case, NetworkImport, OpenedCase, Progress, ReadingsImport, ReadingsOptions } from "../engine/types.js";
import { bundledText, withFlows, withNetwork } from "./model.js";

/** A file's bytes, or its text. */
export type Content = Uint8Array | string;

export function ignoreProgress(): void {}

function textOf(content: Content): { text: string; warnings: string[] } {
  engine.checkFileSize(content.length);
  return typeof content === "string" ? { text: content, warnings: [] } : decode(content);
}

/** Reads an `.inp` file as a case with nodes, but no pipes until `directFlows`. */
export function readNetwork(content: Content, title: string): OpenedCase {
  const { text, warnings } = textOf(content);
  const opened = withNetwork(text, (network) => network.outline(title));
  return { ...opened, warnings: [...warnings, ...opened.warnings] };
}

/** As `readNetwork`, for a network that ships with Headwater. */
export function bundledNetwork(name: string, title: string): Case {
  const outline = readNetwork(bundledText(name), title).case;
  return { ...outline, epanet: { bundled: name, at_s: 0, first_step_s: 0 } };
}

/** Gives an imported case its pipes, from the flows at its chosen moment. */
export async function directFlows(source: Case, progress: Progress = ignoreProgress): Promise<NetworkImport> {
  const json = JSON.stringify(source);
  return withFlows(source, source.epanet?.at_s ?? 0, progress, (network, run) => network.direct(json, run));
}

/** Null for a text file. */
function sheetsOf(content: Content): Sheet[] | null {
  if (typeof content === "string" || !isWorkbook(content)) return null;
  try {
    return engine.readWorkbook(content);
  } catch (error) {
    // The workbook library can trap on a damaged file. It holds no state, so the engine is still sound.
    throw error instanceof WebAssembly.RuntimeError
      ? inputError("This workbook is damaged. Save the sheet as CSV.")
      : error;
  }
}

/** The names of a workbook's sheets, or none for a text file. */
export function sheetNames(content: Content): string[] {
  return sheetsOf(content)?.map(({ name }) => name) ?? [];
}

/** What the engine needs to read a readings file or the right sheet of a workbook. */
function prepared(
  content: Content,
  target: Case,
  given: ReadingsOptions,
): { text: string; warnings: string[]; sheet?: string; json: string; options: ReadingsOptions } {
  const json = JSON.stringify(target);
  const options = target.epanet?.bundled
    ? { ...given, model_times: withNetwork(target, (network) => network.times()) }
    : given;
  const sheets = sheetsOf(content);
  if (!sheets) return { ...textOf(content), json, options };
  const { name, text } = sheets[engine.chooseSheet(sheets, json, options)];
  return { text, warnings: [], sheet: name, json, options };
}

/** Replaces a case's sensors with those of a readings file or workbook. An imported case then needs `directFlows`. */
export function readReadings(content: Content, target: Case, given: ReadingsOptions = {}): ReadingsImport {
  const { text, warnings, sheet, json, options } = prepared(content, target, given);
  const read = engine.readReadings(text, json, options);
  const summary = sheet === undefined ? read.summary : [`From the sheet "${sheet}".`, ...read.summary];
  return { ...read, summary, warnings: [...warnings, ...read.warnings] };
}

/** The file's first rows, its likeliest mapping and each site's values, to show beside a question about it. */
export function surveyReadings(content: Content, target: Case, given: ReadingsOptions = {}): Survey {
  const { text, json, options } = prepared(content, target, given);
  return engine.surveyReadings(text, json, options);
}

/** Reads a file of two columns, a site's name and its node, for the option `sites`. */
export function readSites(content: Content, target: Case): SiteMatch[] {
  return engine.readSites(textOf(content).text, JSON.stringify(target));
}

/** Puts an imported case's readings on another step. It then needs `directFlows`. */
export function withStep(source: Case, stepS: number): Case {
  return engine.withStep(JSON.stringify(source), stepS);
}

/** Adds the readings of `other`, a case on the same network, to those of `source`. */
export function withReadingsOf(source: Case, other: Case): Case {
  return other.sensors.length === 0 ? source : engine.withReadingsOf(JSON.stringify(source), JSON.stringify(other));
}
