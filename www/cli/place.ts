// `headwater place`: says where more sensors should go, and what each is worth.

import { parseArgs } from "node:util";
import { place } from "../api.js";
import { inputError } from "../engine/problem.js";
import type { Case, Placement, Worth } from "../engine/types.js";
import { loadCase } from "./load.js";
import { attachNegativeNumbers, parseLocateOptions } from "./options.js";
import { printable, showProgress, table, warn } from "./terminal.js";

const FLAGS = {
  sensors: { type: "string" },
  goal: { type: "string" },
  keep: { type: "string", multiple: true },
  bar: { type: "string", multiple: true },
  trust: { type: "string" },
  seed: { type: "string" },
  json: { type: "boolean" },
} as const;

export async function placeCommand(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args: attachNegativeNumbers(args),
    options: FLAGS,
    allowPositionals: true,
  });
  const { sensors, goal = "locate" } = values;
  if (positionals.length !== 1)
    throw inputError("place takes one network, case file or link. Name the sensors that exist with --keep ID,ID.");
  if (sensors === undefined) throw inputError("Say how many sensors to place: --sensors N.");
  if (!/^\d{1,9}$/.test(sensors)) throw inputError(`--sensors: "${sensors}" is not a whole number, 1 or more.`);
  if (goal !== "locate" && goal !== "detect") throw inputError(`--goal: "${goal}" is not one of locate, detect.`);

  const shared = (["trust", "seed"] as const)
    .filter((flag) => flag in values)
    .map((flag) => `--${flag}=${values[flag]}`);
  const { loaded } = await loadCase(parseLocateOptions([...shared, "--", ...positionals], "place"));
  if (shared.length > 0 && !loaded.epanet)
    throw inputError("--trust and --seed apply to an EPANET network, and this case has none.");
  const request = { sensors: Number(sensors), keep: idsIn(values.keep), bar: idsIn(values.bar) };
  const placement = await place(loaded, { ...request, goal, progress: showProgress }).finally(() =>
    showProgress("", 1),
  );
  warn(placement.warnings);
  console.log(values.json ? printable(JSON.stringify(placement)) : describe(placement, loaded));
}

function idsIn(lists: string[] | undefined): string[] | undefined {
  return lists?.flatMap((list) => (list.trim() === "" ? [] : list.split(",").map((id) => id.trim())));
}

function describe({ goal, sensors, kept, before, after, assumptions }: Placement, source: Case): string {
  const isReal = source.epanet !== undefined;
  const trust = source.solver?.trust ? ` --trust ${source.solver.trust}` : "";
  const row = (label: string, { noticed, mean_time, bits }: Worth): string[] => [
    label,
    // Rounding must not claim that every spill is noticed.
    `${Math.floor(100 * noticed + 1e-9)}%`,
    isReal ? `${(mean_time / 3600).toFixed(1)} h` : `${mean_time.toFixed(1)} steps`,
    `${(2 ** bits).toFixed(1)} (${bits.toFixed(2)} bits)`,
  ];
  const rows = [
    ["Sensor at", "Spills noticed", "Mean time", "Suspects left"],
    row(kept.length > 0 ? `(${kept.length} kept)` : "(none)", before),
    ...sensors.map((id, at) => row(`+ ${id}`, after[at])),
  ];
  const notes = [
    "An unnoticed spill counts as the whole time that it is watched, and leaves every node a suspect.",
    ...(isReal
      ? [`These are estimates. To test them, run headwater drill with --sensors ${[...kept, ...sensors]}${trust}`]
      : []),
    "",
    "Assumed:",
    ...assumptions.map((line) => `- ${line}`),
  ];
  const aim = goal === "detect" ? "To notice a spill soonest" : "To find a spill's source";
  return [printable(`${aim}: ${sensors.join(", ")}`), "", table(rows), "", ...notes.map(printable)].join("\n");
}
