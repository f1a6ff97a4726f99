// The EPANET model behind a case: its text, and its flows.

import { Network } from "../../pkg/full/headwater.js";
import { inputError, isInputError, messageOf } from "../engine/problem.js";
import type { Case, EpanetRun, Progress } from "../engine/types.js";
import anytown from "../examples/networks/anytown-1.inp?raw";
import net3 from "../examples/networks/net3-1.inp?raw";
import threeRoutes from "../examples/networks/three-routes-1.inp?raw";
import { solveHydraulics } from "./hydraulics.js";
import { type Workspace, loadEpanet, loadOlderEpanet } from "./project.js";

/** Links refer to these by name, so a released one never changes: a corrected network gets the next number. */
const BUNDLED = new Map([
  ["anytown-1", anytown],
  ["net3-1", net3],
  ["three-routes-1", threeRoutes],
]);

interface Model {
  text: string;
  network: Network;
  /** The last two runs, the newest first: an answer needs one, and its forecast a longer one. */
  solved: { untilS: number; workspace: Workspace; run: EpanetRun }[];
  borrowers: number;
}

/** The last model used, kept because edits to a case seldom change it. */
let last: Model | undefined;

export function bundledText(name: string): string {
  const text = BUNDLED.get(name);
  if (text) return text;
  throw inputError(`This case uses the bundled network "${name}", which needs a newer version of Headwater.`);
}

/** Lends a model for one synchronous call. Any other call may replace the one kept, so none is held over an `await`. */
function withModel<Result>(text: string, use: (model: Model) => Result): Result {
  if (last?.text !== text) {
    const network = new Network(text);
    if (last?.borrowers === 0) last.network.free();
    last = { text, network, solved: [], borrowers: 0 };
  }
  const model = last;
  model.borrowers++;
  try {
    return use(model);
  } finally {
    // A progress callback may have opened another network meanwhile.
    if (--model.borrowers === 0 && model !== last) model.network.free();
  }
}

/** Lends the network in an `.inp` text, or in an imported case. It is valid only until `use` returns. */
export function withNetwork<Result>(source: Case | string, use: (network: Network) => Result): Result {
  return withModel(typeof source === "string" ? source : textOf(source), ({ network }) => use(network));
}

export function textOf({ epanet }: Case): string {
  if (!epanet) throw inputError("This needs the flows of an EPANET network, and this network was drawn.");
  return epanet.inp ?? bundledText(epanet.bundled ?? "");
}

/** Lends the case's network, with its flows from time 0 to `untilS`. It is valid only until `use` returns. */
export async function withFlows<Result>(
  source: Case,
  untilS: number,
  progress: Progress,
  use: (network: Network, run: EpanetRun, workspace: Workspace) => Result,
): Promise<Result> {
  const text = textOf(source);
  const solveIn = (workspace: Workspace): Result =>
    withModel(text, (model) => {
      // Only a run to the same time is reused, since a longer one would bring warnings of its own.
      const kept = model.solved.find((each) => each.untilS === untilS);
      const solved = kept ?? { untilS, workspace, run: solveHydraulics(workspace, model.network, untilS, progress) };
      model.solved = [solved, ...model.solved.filter((each) => each !== solved).slice(0, 1)];
      return use(model.network, solved.run, solved.workspace);
    });
  try {
    return solveIn(await loadEpanet());
  } catch (error) {
    if (!isUnsolved(error)) throw error;
    const older = await loadOlderEpanet();
    try {
      return solveIn(older);
    } catch (second) {
      // What 2.2 says of a file that is written for 2.3 would mislead.
      throw messageOf(second).includes("(EPANET error") ? error : second;
    }
  }
}

function isUnsolved(error: unknown): boolean {
  return isInputError(error) && error.message.includes("(EPANET error 110)");
}
