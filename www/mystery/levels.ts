// The three levels, as the page names them.

import type { Level } from "../engine/types.js";

export const LEVELS: { level: Level; title: string; about: string }[] = [
  { level: "small", title: "A village", about: "Eight nodes. Count the delays back from two sensors." },
  { level: "large", title: "A district", about: "Sixteen nodes, and several ways for the water to go." },
  { level: "town", title: "A real town", about: "EPANET's Net3, where flows change and water dilutes." },
];

/** Short enough to read out to a class. */
export function freshSeed(): number {
  return 1 + Math.floor(Math.random() * 99_999);
}
