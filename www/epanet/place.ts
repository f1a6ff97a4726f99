// Chooses places for sensors, on a drawing or in EPANET's flows.

import { Placing } from "../../pkg/full/headwater.js";
import { inputError } from "../engine/problem.js";
import type { Case, PlaceOptions, Placement, Progress } from "../engine/types.js";
import { copySolver } from "./hydraulics.js";
import { ignoreProgress } from "./importer.js";
import { withFlows } from "./model.js";

export interface PlaceRequest extends PlaceOptions {
  progress?: Progress;
  /** Stops the work, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

export const PLACING = "Trying places";

/** Call `free` on the result when done with it. */
export async function startPlacing(source: Case, options: PlaceOptions, progress: Progress): Promise<Placing> {
  if (options.sensors !== options.sensors >>> 0)
    throw inputError("The number of sensors must be a whole number, 1 or more and not huge.");
  const json = JSON.stringify(source);
  if (!source.epanet) return Placing.onDrawing(json, options);
  return withFlows(source, Placing.spanS(), progress, (network, run, workspace) =>
    Placing.onNetwork(network, run, copySolver(workspace), json, options),
  );
}

/** The best places for some more sensors, and what each is worth. */
export async function place(
  source: Case,
  { progress = ignoreProgress, signal, ...options }: PlaceRequest,
): Promise<Placement> {
  signal?.throwIfAborted();
  const placing = await startPlacing(source, options, progress);
  try {
    for (;;) {
      const placement = placing.advance();
      if (placement) return placement;
      progress(PLACING, placing.progress());
      // An abort can only arrive while the event loop has a turn.
      if (signal) await new Promise((resolve) => setTimeout(resolve));
      signal?.throwIfAborted();
    }
  } finally {
    placing.free();
  }
}
