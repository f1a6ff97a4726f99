// `headwater drill`: simulates spills on a network, and prints how well they are noticed and found.

import { parseArgs } from "node:util";
import { drill } from "../api.js";
import { inputError } from "../engine/problem.js";
import { loadCase } from "./load.js";
import { parseLocateOptions } from "./options.js";
import { printable, showProgress } from "./terminal.js";

const OWN = { sensors: { type: "string" }, spills: { type: "string" } } as const;
/** These describe one incident or another method, and a drill would silently ignore them. */
const NOT_FOR_A_DRILL = new Set(["method", "beta", "at", "still-running", "crews", "sample-at"]);

export async function drillCommand(args: string[]): Promise<void> {
  const { sensors, spills, rest } = splitFlags(args);
  const { seed, ...options } = parseLocateOptions(rest, "drill");
  const { loaded } = await loadCase(options);
  if (sensors === undefined && loaded.epanet && loaded.sensors.length === 0) {
    throw inputError("A drill needs sensors. Give their readings, or name their nodes: --sensors ID,ID,ID.");
  }
  const request = { sensors, spills, seed, step_s: options.readings.step_s, progress: showProgress };
  const report = await drill(loaded, request).finally(() => showProgress("", 1));
  const lines = [...report.summary, "", "Assumed:", ...report.assumptions.map((line) => `- ${line}`)];
  console.log(options.json ? printable(JSON.stringify(report)) : lines.map(printable).join("\n"));
}

/** The drill's own flags, and the `rest`, which say how to read the files as they do for `locate`. */
function splitFlags(args: string[]): { sensors?: string[]; spills?: number; rest: string[] } {
  const given: Record<string, string | undefined> = {};
  const taken = new Set<number>();
  for (const token of parseArgs({ args, options: OWN, strict: false, tokens: true }).tokens) {
    if (token.kind !== "option") continue;
    if (NOT_FOR_A_DRILL.has(token.name)) throw inputError(`${token.rawName} is for locate, and not for a drill.`);
    if (!Object.hasOwn(OWN, token.name)) continue;
    if (!token.value || token.value.startsWith("--")) throw inputError(`${token.rawName} needs a value.`);
    given[token.name] = token.value;
    taken.add(token.index).add(token.inlineValue ? token.index : token.index + 1);
  }
  if (given.spills !== undefined && !/^\d{1,9}$/.test(given.spills)) {
    throw inputError(`--spills: "${given.spills}" is not a whole number, 1 or more.`);
  }
  return {
    sensors: given.sensors?.split(",").map((id) => id.trim()),
    spills: given.spills === undefined ? undefined : Number(given.spills),
    rest: args.filter((_, at) => !taken.has(at)),
  };
}
