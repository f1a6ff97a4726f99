// A worker's side of placing sensors. It keeps one table of spills, which serves request after request.

import { type Placing, sensorHints } from "../../pkg/full/headwater.js";
import type { Case, PlaceOptions, Placement, SensorHint } from "../engine/types.js";
import { startPlacing } from "../epanet/place.js";
import { reportProgress } from "./expose.js";

const SLICE_MS = 50;

export interface PlacingStep {
  progress: number;
  /** The greedy choices of 1, 2, … sensors, if they were asked for and are ready. */
  drafts: Placement[];
  best: Placement | null;
}

let kept: Placing | undefined;

export const placing = {
  sensorHints: (source: Case): SensorHint[] => sensorHints(JSON.stringify(source)),

  async askForPlaces(source: Case, options: PlaceOptions): Promise<void> {
    if (kept?.ask(JSON.stringify(source), options)) return;
    kept?.free();
    kept = undefined;
    kept = await startPlacing(source, options, reportProgress);
  },

  /** Works on the last request for a moment, or until it has up to `mostDrafts` drafts. */
  advancePlaces(mostDrafts: number): PlacingStep {
    if (!kept) throw new Error("no places were asked for");
    for (const until = performance.now() + SLICE_MS; ;) {
      const drafts = mostDrafts > 0 ? kept.drafts(mostDrafts) : [];
      const best = drafts.length > 0 ? null : kept.advance();
      if (best || drafts.length > 0 || performance.now() > until) return { progress: kept.progress(), drafts, best };
    }
  },
};
