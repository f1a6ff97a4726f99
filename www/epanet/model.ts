// The EPANET model behind a case: its text, and its flows.

import { Network } from "../../pkg/full/headwater.js";
import { inputError } from "../engine/problem.js";
import type { Case, EpanetRun, Progress } from "../engine/types.js";
import anytown from "../examples/networks/anytown-1.inp?raw";
import net3 from "../examples/networks/net3-1.inp?raw";
import { solveHydraulics } from "./hydraulics.js";
import { loadEpanet } from "./project.js";

/** Links refer to these by name, so a released one never changes: a corrected network gets the next number. */
const BUNDLED = new Map([
  ["anytown-1", anytown],
  ["net3-1", net3],
]);

/** The last model used, kept because edits to a case seldom change it. */
let last: { text: string; network: Network; solved?: { untilS: number; run: EpanetRun } } | undefined;

export function bundledText(name: string): string {
  const text = BUNDLED.get(name);
  if (text) return text;
  throw inputError(`This case uses the bundled network "${name}", which needs a newer version of Headwater.`);
}

/** The network stays valid until another is asked for. */
export function networkFrom(text: string): Network {
  if (last?.text !== text) {
    const network = new Network(text);
    last?.network.free();
    last = { text, network };
  }
  return last.network;
}

function networkOf({ epanet }: Case): Network {
  if (!epanet) throw inputError("This needs the flows of an EPANET network, and this network was drawn.");
  return networkFrom(epanet.inp ?? bundledText(epanet.bundled ?? ""));
}

/** The case's network, with its flows from time 0 to `untilS`. */
export async function flowsOf(source: Case, untilS: number, progress: Progress): Promise<[Network, EpanetRun]> {
  const workspace = await loadEpanet();
  const network = networkOf(source);
  // Only a run to the same time is reused, since a longer one would bring warnings of its own.
  const run = last?.solved?.untilS === untilS ? last.solved.run : solveHydraulics(workspace, network, untilS, progress);
  if (last) last.solved = { untilS, run };
  return [network, run];
}
