// What follows from the settled answer of the worker's session. Each `caseJson` is the case as it now is.

import { onset, outlook } from "../../pkg/full/headwater.js";
import { borrow } from "../engine/problem.js";
import type { Case, Onset, Outlook, Spread, Spreading } from "../engine/types.js";
import { type FileFormat, type FileOptions, startSpreading, writeFile } from "../epanet/incident.js";
import { startSession } from "../epanet/session.js";
import { session } from "./session.js";

const SLICE_MS = 10;

/** It is kept when the page loses interest, so that it can go on. */
let begun: { fields: string; spreading: Spreading } | undefined;

/** Call it when the session is replaced. */
export function forgetSpread(): void {
  begun?.spreading.free();
  begun = undefined;
}

async function spreadingOf(source: Case): Promise<Spreading> {
  const fields = JSON.stringify(source.fields);
  if (begun?.fields !== fields) {
    forgetSpread();
    begun = { fields, spreading: await startSpreading(session(), source) };
  }
  return begun.spreading;
}

export const following = {
  onset: (): Onset | null => onset(session()),
  outlook: (step: number, crews: number, caseJson: string): Outlook => outlook(session(), step, crews, caseJson),
  /** These two return the share done. */
  beginSpread: async (caseJson: string): Promise<number> => (await spreadingOf(JSON.parse(caseJson))).advance(0),
  advanceSpread: (): number => begun?.spreading.advance(SLICE_MS) ?? 1,
  spread: async (caseJson: string): Promise<Spread> => (await spreadingOf(JSON.parse(caseJson))).finish(caseJson),
  /** The binary model's answer is in a worker that cannot write files, so it is solved again here. */
  async file(format: FileFormat, caseJson: string, options: FileOptions): Promise<string> {
    const source: Case = JSON.parse(caseJson);
    if (source.method === "dilution")
      return writeFile(format, { session: session(), spreading: await spreadingOf(source) }, source, options);
    return borrow(await startSession(source), (own) => {
      own.advance(Infinity);
      return writeFile(format, { session: own }, source, options);
    });
  },
};

export type FollowingApi = typeof following;
