// Opens a network in EPANET, and turns its failures into the engine's errors.

import { InitHydOption, Project, Workspace } from "epanet-js";
import { Workspace as BareWorkspace } from "epanet-js/slim";
import type { Network } from "../engine/types.js";
import { isInputError, messageOf } from "../engine/problem.js";

export type { Workspace };

let loading: Promise<Workspace> | undefined;

export function loadEpanet(): Promise<Workspace> {
  loading ??= (async () => {
    const workspace = new Workspace();
    await workspace.loadModule();
    return workspace;
  })();
  return loading;
}

let loadingOlder: Promise<Workspace> | undefined;

/** EPANET 2.2 solves some networks on which 2.3 gives up. Few need it, so it is fetched only then. */
export function loadOlderEpanet(): Promise<Workspace> {
  loadingOlder ??= (async () => {
    const [{ EpanetEngine }, { default: url }] = await Promise.all([
      import("epanet-js/engines/v2.2"),
      import("../../node_modules/epanet-js/dist/engines/v2.2/EpanetEngine.wasm?url"),
    ]);
    const workspace = new BareWorkspace();
    await workspace.loadModuleVersion(() => EpanetEngine({ locateFile: () => url }));
    return workspace as Workspace;
  })().catch((error: unknown) => {
    loadingOlder = undefined;
    throw error;
  });
  return loadingOlder;
}

/** What EPANET is given, and how its refusal is worded. */
export type EpanetInput = Pick<Network, "epanetText" | "explainFailure">;

/** Runs `work` on the network, and returns its result with EPANET's report, which is whole only after closing. */
export function withProject<Result>(
  workspace: Workspace,
  network: EpanetInput,
  work: (project: Project) => Result,
): { result: Result; report: string } {
  workspace.writeFile("model.inp", network.epanetText());
  const project = new Project(workspace);
  const close = (): string => {
    project.close();
    return workspace.readFile("model.rpt");
  };
  // epanet-js prints a bare code for each warning. The report has them in full.
  const { warn } = console;
  console.warn = () => {};
  try {
    project.open("model.inp", "model.rpt", "");
    return { result: work(project), report: close() };
  } catch (error) {
    const report = close();
    throw isInputError(error) ? error : network.explainFailure(messageOf(error), report);
  } finally {
    console.warn = warn;
  }
}

/** Runs `work` with the hydraulic (H) or the quality (Q) solver open. Closing a project does not free their memory. */
export function withSolver<Result>(project: Project, solver: "H" | "Q", work: () => Result): Result {
  try {
    project[`open${solver}`]();
    project[`init${solver}`](InitHydOption.NoSave);
    return work();
  } finally {
    project[`close${solver}`]();
  }
}

/** EPANET counts from 1. */
export function indices(count: number): number[] {
  return Array.from({ length: count }, (_, at) => at + 1);
}
