// Solves one case in slices short enough that a newer request never waits long.

import type { CellPosterior, Fields, Posterior, Probe, Review, Session, Timeline } from "../engine/types.js";
import { replaceSession, session } from "./session.js";

const SLICE_MS = 12;
/** Short enough that a drag gets a new picture in every frame. */
const PREVIEW_MS = 6;
/** A check gives way to a slider after this long at most. */
const CHECK_MS = 3;
/** A solve known to be quicker than this is not worth a preview. */
const INSTANT_MS = 12;
/** A phase diagram does not hold up the answer, so its slices can be longer. */
const PROBING_MS = 60;
/** How often a long solve shows its beliefs so far. */
const INTERIM_MS = 400;
/** Watching for a provisional answer takes at most one part in this many of the time. */
const WATCH_RATIO = 10;
/** A solve that is quicker than this is over before a helper could start. */
export const HELP_AFTER_MS = 300;

export interface Frame {
  /** Absent when there is nothing new worth showing. */
  posterior: Posterior | null;
  /** A preview is warm-started from the last answer. The settled answer never is. */
  stage: "preview" | "interim" | "settled";
  progress: number;
  /** How many other workers could speed up the rest. */
  helpers?: number;
}

export type SolvingApi = {
  /** A large case is far quicker to post as text. */
  load(caseJson: string): Promise<Frame>;
  setFields(fields: Fields): Frame;
  advance(): Frame;
  /** A part of the work, for another worker that has the same case. */
  help(turn: number): Uint8Array | undefined;
  acceptHelp(work: ArrayBuffer): void;
  /** Checks the answer by another method for a slice. Returns whether that is done. */
  check(): boolean;
  /** With the check, if it is done. */
  review(): Review;
  cellsOf(node: number): CellPosterior[];
  timeline(): Timeline;
  csv(): string;
  /** Solves as many of `points` as fit in a slice. The next call goes on with the first that was not returned. */
  probe(points: Fields[], node: number): Probe[];
};

export function solving(start: (caseJson: string) => Session | Promise<Session>): SolvingApi {
  /** The time spent on this solve, and on the last one that finished. */
  let [spentMs, lastSolveMs] = [0, Infinity];
  let nextInterimAt = 0;
  let isProvisional = false;
  /** The point that `probe` is part way through. */
  let unfinished = "";

  function advance(budgetMs = SLICE_MS): Frame {
    const began = performance.now();
    const isSettled = session().advance(budgetMs);
    const now = performance.now();
    spentMs += now - began;
    if (isSettled) lastSolveMs = spentMs;
    const posterior = isSettled || now >= nextInterimAt ? session().posterior() : null;
    if (posterior) {
      isProvisional = posterior.is_provisional;
      const isAwaited = posterior.method === "dilution" && !isProvisional;
      nextInterimAt = now + (isAwaited ? WATCH_RATIO * (performance.now() - now) : INTERIM_MS);
    }
    // Of unfinished answers, only BP's and a provisional one mean anything.
    const isWorthShowing = isSettled || isProvisional || posterior?.method === "bp";
    return {
      posterior: isWorthShowing ? posterior : null,
      stage: isSettled ? "settled" : "interim",
      progress: session().progress(),
      helpers: spentMs > HELP_AFTER_MS ? session().helpersWanted(navigator.hardwareConcurrency) : 0,
    };
  }

  return {
    async load(caseJson) {
      await replaceSession(() => start(caseJson));
      [spentMs, lastSolveMs, nextInterimAt, isProvisional, unfinished] = [0, Infinity, 0, false, ""];
      return advance(INSTANT_MS);
    },
    setFields(fields) {
      session().setFields(fields);
      // Trying a disturbed copy can outlast a slice, so that waits for a pause in the drag.
      const reweighed = isProvisional ? session().posterior() : null;
      if (reweighed?.is_provisional) return { posterior: reweighed, stage: "preview", progress: session().progress() };
      // A cold start's first sweeps would flicker against the picture already shown.
      [spentMs, nextInterimAt] = [0, Infinity];
      if (lastSolveMs > INSTANT_MS && session().preview(PREVIEW_MS)) {
        return { posterior: session().posterior(), stage: "preview", progress: 0 };
      }
      [lastSolveMs, nextInterimAt] = [Infinity, 0];
      const frame = advance(INSTANT_MS);
      if (frame.posterior?.method === "bp") nextInterimAt = Infinity;
      return frame;
    },
    advance: () => advance(),
    help: (turn) => session().help(turn),
    acceptHelp: (work) => session().acceptHelp(new Uint8Array(work)),
    check: () => session().check(CHECK_MS),
    review: () => session().reviewSoFar(),
    cellsOf: (node) => session().cellsOf(node),
    timeline: () => session().timeline(),
    csv: () => session().csv(),
    probe(points, node) {
      const [deadline, probes]: [number, Probe[]] = [performance.now() + PROBING_MS, []];
      for (const fields of points) {
        const point = Object.values(fields).join();
        if (point !== unfinished) session().setFields(fields);
        unfinished = point;
        if (!session().advance(SLICE_MS)) break;
        probes.push(session().probe(node));
        if (performance.now() > deadline) break;
      }
      return probes;
    },
  };
}
