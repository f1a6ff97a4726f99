// What `headwater locate` says of when and how far, and the files that it writes.

import { statSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { describeTime } from "../../pkg/full/headwater.js";
import type { FileFormat, Located } from "../api.js";
import { inputError } from "../engine/problem.js";
import type { Arrival, Case, Spread } from "../engine/types.js";
import type { LocateOptions } from "./options.js";
import { printable, reasonOf, table } from "./terminal.js";

const LISTED_NODES = 40;

/** One file under any of its names. */
function identity(path: string): string {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev} ${ino}`;
  } catch {
    return resolve(path);
  }
}

/** Refuses a file that would take the place of an input, or of another output. */
export function wantedFiles({ files, source, readingsFile, sitesFile }: LocateOptions): FileFormat[] {
  const taken = [source, readingsFile, sitesFile].flatMap((path) => (path ? identity(path) : []));
  return (Object.keys(files) as FileFormat[]).filter((format) => {
    const path = files[format];
    if (path === undefined) return false;
    if (taken.includes(identity(path)))
      throw inputError(`--${format}: ${path} is read or written already, and would be lost. Give another name.`);
    return taken.push(identity(path));
  });
}

export function saveFiles(options: LocateOptions, { files = {} }: Located): void {
  for (const [format, text] of Object.entries(files)) {
    const path = options.files[format as FileFormat] ?? "";
    try {
      writeFileSync(path, text);
    } catch (error) {
      throw inputError(`--${format}: cannot write ${path}: ${reasonOf(error)}.`);
    }
  }
}

/** Like the 95% set, these assume that a doubted alarm is real, or else it would clear every node. */
export function incidentJson(source: Case, { posterior, onset, spread }: Located): object {
  const ids = (arrivals: Arrival[]): string[] => arrivals.map(({ node }) => source.nodes[node].id);
  return {
    spill: onset && {
      ...onset.overall,
      nodes: posterior.credible_set.map((node) => ({ id: source.nodes[node].id, ...onset.by_node[node] })),
    },
    affected:
      spread &&
      source.nodes.map(({ id }, at) => ({
        id,
        probability: rounded(spread.reached[at]),
        arrival_s: spread.arrival_s[at]?.[1] ?? null,
        arrival_range_s: spread.arrival_s[at]?.toSpliced(1, 1) ?? null,
        exposure: spread.is_followed ? spread.exposure[at] : null,
        probability_ahead: rounded(spread.reached_ahead[at]),
        demand_lps: rounded(spread.demand_lps[at]),
      })),
    spread: spread?.is_followed
      ? {
          assumes_spill: spread.assumes_spill,
          now: { time_s: spread.now_s, ...spread.now },
          ahead: { time_s: spread.until_s, ...spread.ahead },
          litres_a_head: spread.litres_a_head,
          tanks: ids(spread.tanks),
          next: ids(spread.next),
          caveat: spread.caveat,
        }
      : undefined,
  };
}

/** JSON writes NaN, which stands for a chance that is not known, as null. */
function rounded(number: number): number {
  return Number(number.toPrecision(4));
}

export function spreadText(source: Case, spread: Spread): string {
  if (!spread.is_followed) return spread.sentences.join("\n");
  // A large case would be read again for every time.
  const clock = JSON.stringify({ version: 1, nodes: [], pipes: [], sensors: [], calendar: source.calendar });
  const listed = (exposure: string): string => {
    const ids = source.nodes.filter((_, at) => spread.exposure[at] === exposure).map(({ id }) => printable(id));
    const more = ids.length > LISTED_NODES ? ` and ${ids.length - LISTED_NODES} more (--json has all)` : "";
    return `${ids.slice(0, LISTED_NODES).join(", ") || "none"}${more}.`;
  };
  const arrivals = (heading: string, all: Arrival[]): string[] => {
    const rows = all.map(({ node, reached, reached_ahead: ahead, arrival_s: times }) => {
      const [early, middle, late] = times.map((time) => describeTime(time, clock));
      return [source.nodes[node].id, reached.toFixed(2), ahead.toFixed(2), middle, `${early} to ${late}`];
    });
    return rows.length > 0 ? ["", table([[heading, "By now", "Ahead", "Arrival", "90% range"], ...rows])] : [];
  };
  return [
    ...spread.sentences,
    `Contaminated: ${listed("contaminated")}`,
    `Uncertain: ${listed("uncertain")}`,
    `Clear of this spill: the other ${spread.now.clear}. ${spread.caveat}`,
    ...arrivals("Next", spread.next),
    ...arrivals("Tank", spread.tanks),
  ].join("\n");
}
