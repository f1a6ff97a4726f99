// What sensors are worth, in the page's words.

import type { Worth } from "../../engine/types.js";
import { epanet } from "../../state/document/document.js";
import { decimal } from "../common/format.js";

/** Rounding never claims that every spill is noticed. */
export function noticedText({ noticed }: Worth): string {
  return `${Math.floor(100 * noticed + 1e-9)}%`;
}

export function timeText({ mean_time: time }: Pick<Worth, "mean_time">): string {
  return epanet.value ? `${decimal(time / 3600)} h` : `${decimal(time)} steps`;
}

export function suspectsText({ bits }: Pick<Worth, "bits">): string {
  return 2 ** bits < 9.95 ? decimal(2 ** bits) : String(Math.round(2 ** bits));
}
