// The one colour scale: magma, which is perceptually uniform and safe for colour-blind readers. It runs away from the
// background, so darker on a light page and brighter on a dark one.

import { interpolateMagma } from "d3-scale-chromatic";
import { theme } from "../../state/theme.js";

/** Under 1, which keeps the small shares of many suspects apart. */
const POWER = 0.7;

/** Where a probability lies on the scale, from 0 to 1. */
export function scalePosition(probability: number): number {
  return Math.max(0, probability) ** POWER;
}

export function probabilityAt(position: number): number {
  return position ** (1 / POWER);
}

function darkness(position: number): number {
  return theme.value === "dark" ? 0.84 - 0.78 * position : 0.02 + 0.74 * position;
}

export function colourAt(position: number): string {
  return interpolateMagma(1 - darkness(position));
}

export function colourOf(probability: number): string {
  return colourAt(scalePosition(probability));
}

/** Black or white, whichever reads on `colourOf(probability)`. */
export function inkOn(probability: number): string {
  return darkness(scalePosition(probability)) > 0.44 ? "#fff" : "#000";
}
