// The one colour scale, from the page's own grey to a strong orange, so that more colour means likelier in both themes.
// It is a straight line in Oklab, and so perceptually uniform. Its lightness alone also tells the order.

import { computed } from "@preact/signals";
import { theme } from "../../state/view/theme.js";

/** Under 1, which keeps the small shares of many suspects apart. */
const POWER = 0.7;
/** Oklab's lightness, a and b, for the unlikely end and the likely one. */
const ENDS = {
  light: [
    [0.94, -0.002, -0.005],
    [0.56, 0.145, 0.11],
  ],
  dark: [
    [0.32, -0.007, -0.015],
    [0.74, 0.112, 0.14],
  ],
};
const SHADES = 255;
/** Above this lightness, black reads better than white. */
const PALE = 0.585;

/** As sRGB, which every program that opens an exported figure knows. */
function fromOklab([lightness, a, b]: number[]): string {
  const long = (lightness + 0.39634 * a + 0.2158 * b) ** 3;
  const medium = (lightness - 0.10556 * a - 0.06385 * b) ** 3;
  const short = (lightness - 0.08948 * a - 1.29149 * b) ** 3;
  const channels = [
    4.07674 * long - 3.30771 * medium + 0.23097 * short,
    -1.26844 * long + 2.60976 * medium - 0.34132 * short,
    -0.0042 * long - 0.70342 * medium + 1.70761 * short,
  ];
  return `rgb(${channels.map((linear) => Math.round(269 * Math.max(linear, 0.001) ** (1 / 2.4) - 14))})`;
}

function oklabAt(position: number): number[] {
  const [from, to] = ENDS[theme.value];
  return from.map((start, axis) => start + position * (to[axis] - start));
}

const shades = computed(() => Array.from({ length: SHADES + 1 }, (_, at) => fromOklab(oklabAt(at / SHADES))));

/** Where a probability lies on the scale, from 0 to 1. */
export function scalePosition(probability: number): number {
  return Math.max(0, probability) ** POWER;
}

export function probabilityAt(position: number): number {
  return position ** (1 / POWER);
}

export function colourAt(position: number): string {
  return shades.value[Math.round(SHADES * Math.min(1, position))];
}

export function colourOf(probability: number): string {
  return colourAt(scalePosition(probability));
}

/** Black or white, whichever reads on `colourOf(probability)`. */
export function inkOn(probability: number): string {
  return oklabAt(scalePosition(probability))[0] > PALE ? "#000" : "#fff";
}
