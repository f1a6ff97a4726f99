// How quick the exact method is on drawings, and how far it reaches.

import { locate } from "../lib/api.js";
import { seededRandom } from "../tests/support.js";
import { anytownIdeal, drawing, drawnSpill } from "./cases.mjs";

const DRAWINGS = 20;

/** Milliseconds, or null if it declines. */
const timed = (source) =>
  locate({ ...source, method: "exact" }).then(
    ({ solveMs }) => solveMs,
    () => null,
  );

export async function benchExact(report) {
  const [times, random] = [[], seededRandom(3)];
  for (const nodes of [12, 24, 36, 48]) {
    for (let round = 0; round < 8; round++) times.push((await timed(await drawnSpill(nodes, random))) ?? Infinity);
  }
  times.sort((first, second) => first - second);
  report("Exact, spills on 32 drawings of 12 to 48 nodes: the median", times[times.length >> 1], "ms", { most: 100 });
  report("Exact, those spills: the slowest", times.at(-1), "ms", { most: 2000 });
  report("Exact, noise-free Anytown", (await timed(await anytownIdeal())) ?? Infinity, "ms");
}

export async function benchReach(report) {
  const random = seededRandom(5);
  for (const positives of [6, 12]) {
    for (const nodes of [12, 24, 48, 96]) {
      let solved = 0;
      for (let round = 0; round < DRAWINGS; round++)
        solved += +((await timed(drawing(nodes, positives, random))) !== null);
      report(`Exact, ${nodes} nodes and ${positives} positives painted at random: solved`, solved, `of ${DRAWINGS}`);
    }
  }
}
