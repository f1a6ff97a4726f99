// The sliders stay live while a case is opening, and what is done to them meanwhile carries over to it.

import type { Fields } from "../../engine/types.js";
import { edit, revision } from "./document.js";
import { setFields } from "./edits.js";

let openings = 0;
let moved: Partial<Fields> = {};

/** Notes the sliders that move until `open` ends. Openings may overlap. */
export async function notingSliders<Result>(open: () => Promise<Result>): Promise<Result> {
  let before = revision.peek();
  const stop = revision.subscribe((now) => {
    for (const name of Object.keys(now.case.fields) as (keyof Fields)[]) {
      const value = now.case.fields[name];
      if (now.work === before.work && value !== before.case.fields[name]) moved[name] = value;
    }
    before = now;
  });
  openings++;
  try {
    return await open();
  } finally {
    stop();
    if (--openings === 0) moved = {};
  }
}

/** This is an edit of its own, so that undo gives the case as it was written. */
export function restoreSliders(): void {
  if (Object.keys(moved).length > 0) edit(setFields(moved));
}
