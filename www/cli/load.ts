// Builds the case that `headwater locate` was asked about, from its files and flags.

import { existsSync, readFileSync, statSync } from "node:fs";
import { basename } from "node:path";
import { checkFileSize, parseCase, parseLink } from "../../pkg/full/headwater.js";
import { directFlows, readNetwork, readReadings, readSites, surveyReadings, withStep } from "../api.js";
import { decode, kindOf } from "../engine/decode.js";
import { inputError, isInputError } from "../engine/problem.js";
import type { Case, OpenedCase, ReadingsImport, ReadingsOptions } from "../engine/types.js";
import type { LocateOptions } from "./options.js";
import { reasonOf, showProgress, warn } from "./terminal.js";

export async function loadCase(
  options: LocateOptions,
): Promise<{ loaded: Case; summary: string[]; howRead: string[] }> {
  const opened = open(options);
  warn(opened.warnings);
  let loaded = opened.case;
  let [summary, howRead]: string[][] = [[], []];
  const stepS = options.readings.step_s ?? undefined;
  if (!loaded.epanet && (options.atS ?? stepS) !== undefined) {
    throw inputError("--at and --step apply to an EPANET network, and this case has none.");
  }
  if (options.readingsFile) {
    const sites =
      options.sitesFile === undefined ? [] : fromFile(options.sitesFile, (bytes) => readSites(bytes, loaded));
    const read = fromFile(options.readingsFile, (bytes) =>
      readOrSuggest(bytes, loaded, { ...options.readings, sites }),
    );
    warn(read.warnings);
    [loaded, summary] = [read.case, read.summary];
    howRead = [`The file was ${basename(options.readingsFile)}.`, ...read.summary, ...read.warnings];
  } else if (stepS !== undefined) {
    loaded = withStep(loaded, stepS);
  }
  if (loaded.epanet && (opened.needs_hydraulics || (options.readingsFile ?? options.atS ?? stepS) !== undefined)) {
    const epanet = { ...loaded.epanet, at_s: options.atS ?? loaded.epanet.at_s };
    const directed = await directFlows({ ...loaded, epanet }, showProgress).finally(() => showProgress("", 1));
    warn(directed.warnings);
    [loaded, summary] = [directed.case, [...directed.summary, ...summary]];
  }
  const solver = {
    ...loaded.solver,
    look_back: options.lookBack ?? loaded.solver?.look_back,
    still_running: options.stillRunning ?? loaded.solver?.still_running,
    trust: options.trust ?? loaded.solver?.trust,
    seed: options.seed ?? loaded.solver?.seed,
  };
  const fields = { ...loaded.fields, ...options.fields };
  const chosen = {
    method: options.method ?? loaded.method,
    litres_a_head: options.litresAHead ?? loaded.litres_a_head,
  };
  return { loaded: { ...loaded, ...chosen, fields, solver }, summary, howRead };
}

/** A question about the columns ends with the likeliest answer, as a flag to paste. */
function readOrSuggest(bytes: Uint8Array, target: Case, options: ReadingsOptions): ReadingsImport {
  try {
    return readReadings(bytes, target, options);
  } catch (error) {
    if (!isInputError(error) || error.question !== "columns") throw error;
    const { columns } = surveyReadings(bytes, target, options);
    const isWhole = /\btime=/.test(columns) && /\b(node|sensors)=/.test(columns);
    const flag = `--columns '${(isWhole ? columns : "node=A,time=B,value=C").replaceAll("'", String.raw`'\''`)}'`;
    throw inputError(`${error.message} Give ${flag}, changed where that is wrong.`);
  }
}

function open({ command, source, readingsFile }: LocateOptions): OpenedCase {
  if (/^https?:|#|^case=/.test(source) && !existsSync(source)) return parseLink(source);
  return fromFile(source, (bytes) => {
    const { text, warnings } = decode(bytes);
    // A link too long for a command line can be given in a file.
    if (/^\S*\bcase=\d\S*\s*$/.test(text)) return parseLink(text);
    const kind = kindOf(source, text);
    if (kind === "case") {
      const opened = parseCase(text);
      return { ...opened, warnings: [...warnings, ...opened.warnings] };
    }
    const opened = readNetwork(bytes, basename(source));
    if (!readingsFile && command === "locate")
      throw inputError("A network needs readings: headwater locate NETWORK.inp READINGS.");
    return opened;
  });
}

/** Reads a file with `parse`, and puts the file's name before any fault in it. */
function fromFile<Result>(path: string, parse: (bytes: Uint8Array) => Result): Result {
  try {
    checkFileSize(statSync(path).size);
    return parse(readFileSync(path));
  } catch (error) {
    if (isInputError(error)) throw inputError(`${path}: ${error.message}`, error);
    if (!(error instanceof Error && "syscall" in error)) throw error;
    throw inputError(`Cannot read ${path}: ${reasonOf(error)}.`);
  }
}
