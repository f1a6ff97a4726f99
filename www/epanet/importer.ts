// The one import path of the page, the command line and scripts.

import * as engine from "../../pkg/full/headwater.js";
import { decode } from "../engine/decode.js";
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

/** Replaces a case's sensors with those of a readings file. An imported case then needs `directFlows`. */
export function readReadings(content: Content, target: Case, options: ReadingsOptions = {}): ReadingsImport {
  const { text, warnings } = textOf(content);
  const read = engine.readReadings(text, JSON.stringify(target), options);
  return { ...read, warnings: [...warnings, ...read.warnings] };
}

/** Puts an imported case's readings on another step. It then needs `directFlows`. */
export function withStep(source: Case, stepS: number): Case {
  return engine.withStep(JSON.stringify(source), stepS);
}

/** Adds the readings of `other`, a case on the same network, to those of `source`. */
export function withReadingsOf(source: Case, other: Case): Case {
  return other.sensors.length === 0 ? source : engine.withReadingsOf(JSON.stringify(source), JSON.stringify(other));
}
