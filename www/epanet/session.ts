// Starts a solver for a case by any method.

import { Session, horizon } from "../../pkg/full/headwater.js";
import type { Case, Progress } from "../engine/types.js";
import { copySolver } from "./hydraulics.js";
import { withFlows, withNetwork } from "./model.js";

/** Runs EPANET if the method needs its flows, and returns what starts the inference itself. */
export async function prepareSession(source: Case, progress: Progress): Promise<() => Session> {
  const json = JSON.stringify(source);
  if (source.method !== "dilution" || !source.epanet) return () => new Session(json);
  const { run, workspace } = await withFlows(source, horizon(json), progress, (_, flows, used) => ({
    run: flows,
    workspace: used,
  }));
  return () => withNetwork(source, (network) => network.dilutionSession(json, run, copySolver(workspace)));
}

/** Call `free` on the session when done with it. */
export async function startSession(source: Case, progress: Progress = () => {}): Promise<Session> {
  return (await prepareSession(source, progress))();
}
