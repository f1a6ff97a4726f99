// Starts a solver for a case by any method.

import { Session } from "../../pkg/full/headwater.js";
import type { Case, Progress } from "../engine/types.js";

export async function startSession(source: Case, _progress: Progress): Promise<Session> {
  return new Session(JSON.stringify(source));
}
