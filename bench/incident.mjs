// How long the spread takes once the ranking has settled.

import { startSession, startSpreading } from "../lib/api.js";

/** Seconds in all, with EPANET's run of the hours ahead, and milliseconds in the longest slice after that run. */
async function timeSpread(city) {
  const source = { ...city, method: "dilution" };
  const session = await startSession(source);
  while (!session.advance(200));
  const began = performance.now();
  const spreading = await startSpreading(session, source);
  let longestMs = 0;
  for (let share = 0; share < 1;) {
    const before = performance.now();
    share = spreading.advance(10);
    longestMs = Math.max(longestMs, performance.now() - before);
  }
  spreading.finish(JSON.stringify(source));
  const seconds = (performance.now() - began) / 1000;
  for (const handle of [spreading, session]) handle.free();
  return { seconds, longestMs };
}

export async function benchIncident(report, cities) {
  for (const [source, most] of [
    [cities.net3, 1],
    [cities.large, 10],
  ]) {
    const { seconds, longestMs } = await timeSpread(source);
    report(`${source.title}: the spread, after the ranking`, seconds, "s", { most });
    report(`${source.title}: its longest slice`, longestMs, "ms", { most: 50 });
  }
}
