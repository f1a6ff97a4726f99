// The flags of `headwater locate`, checked and typed.

import { parseArgs } from "node:util";
import { parseTime } from "../../pkg/full/headwater.js";
import { inputError, messageOf } from "../engine/problem.js";
import type { Fields, Method, ReadingsOptions, Trust } from "../engine/types.js";

export interface LocateOptions {
  command: "locate" | "drill" | "place";
  source: string;
  readingsFile?: string;
  sitesFile?: string;
  method?: Method;
  fields: Partial<Fields>;
  lookBack?: number;
  stillRunning?: boolean;
  trust?: Trust;
  seed?: number;
  atS?: number;
  crews?: number;
  /** Seconds from the model's start, or a date and time, which only the case can place. */
  sampleAt?: number | string;
  affected: boolean;
  /** Where to write each. */
  files: { report?: string; geojson?: string; csv?: string };
  litresAHead?: number;
  readings: ReadingsOptions;
  json: boolean;
}

const FIELDS = ["lambda", "gamma", "eta", "beta"] as const;
const WITH_VALUE = [
  ...FIELDS,
  "method",
  "look-back",
  "trust",
  "seed",
  "step",
  "at",
  "start",
  "dates",
  "decimal",
  "threshold",
  "baseline",
  "direction",
  "columns",
  "sites",
  "sheet",
  "crews",
  "sample-at",
  "litres",
  "report",
  "geojson",
  "csv",
] as const;
type Flag = (typeof WITH_VALUE)[number];

export function parseLocateOptions(args: string[], command: LocateOptions["command"] = "locate"): LocateOptions {
  const withValue = Object.fromEntries(WITH_VALUE.map((flag) => [flag, { type: "string" }]));
  const switches = {
    json: { type: "boolean" },
    affected: { type: "boolean" },
    "still-running": { type: "boolean" },
  } as const;
  const options = { ...(withValue as Record<Flag, { type: "string" }>), ...switches };
  const { values, positionals } = parseArgs({ args: attachNegativeNumbers(args), options, allowPositionals: true });
  if (positionals.length < 1 || positionals.length > 2) {
    throw inputError(`${command} takes a case file, a link, or a network and its readings. See headwater --help.`);
  }

  function read<Value>(flag: Flag, parse: (text: string) => Value): Value | undefined {
    const text = values[flag];
    try {
      return text === undefined ? undefined : parse(text);
    } catch (error) {
      throw inputError(`--${flag}: ${messageOf(error)}`);
    }
  }
  return {
    command,
    source: positionals[0],
    readingsFile: positionals[1],
    sitesFile: values.sites,
    method: read("method", oneOf("bp", "exact", "dilution")),
    fields: Object.fromEntries(FIELDS.filter((name) => name in values).map((name) => [name, read(name, amount)])),
    lookBack: read("look-back", count),
    stillRunning: values["still-running"],
    trust: read("trust", oneOf("exact", "usual", "rough")),
    seed: read("seed", count),
    atS: read("at", parseTime),
    crews: read("crews", count),
    sampleAt: read("sample-at", (text) => (/[-/ T].*:/.test(text.trim()) ? text : parseTime(text))),
    affected: values.affected ?? false,
    files: { report: values.report, geojson: values.geojson, csv: values.csv },
    litresAHead: read("litres", amount),
    readings: {
      step_s: read("step", parseTime),
      start: values.start,
      threshold: read("threshold", amount),
      baseline: values.baseline,
      direction: read("direction", oneOf("rise", "drop")),
      columns: values.columns,
      sheet: values.sheet,
      date_order: read("dates", oneOf("dmy", "mdy")),
      decimal_mark: read("decimal", oneOf("point", "comma")),
    },
    json: values.json ?? false,
  };
}

/** Otherwise `--eta -1` is refused as a missing value, which hides the real fault. */
export function attachNegativeNumbers(args: string[]): string[] {
  const isNegative = (at: number): boolean => /^-\.?\d/.test(args[at] ?? "") && /^--[a-z-]+$/.test(args[at - 1] ?? "");
  return args.flatMap((arg, at) => (isNegative(at) ? [] : isNegative(at + 1) ? `${arg}=${args[at + 1]}` : arg));
}

function amount(text: string): number {
  if (text.trim() !== "" && Number.isFinite(Number(text)) && Number(text) >= 0) return Number(text);
  throw new Error(`"${text}" is not a finite number, 0 or more.`);
}

function count(text: string): number {
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new Error(`"${text}" is not a whole number, 0 or more.`);
}

function oneOf<const Choice extends string>(...choices: Choice[]): (text: string) => Choice {
  return (text) => {
    const choice = choices.find((known) => known === text);
    if (choice) return choice;
    throw new Error(`"${text}" is not one of ${choices.join(", ")}.`);
  };
}
