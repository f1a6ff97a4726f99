// Numbered steps, in place of the output of the programs that they run. That is shown only if one fails.

import { fail } from "./shell.mjs";

/** A step that is quicker than this gets no second line. */
const BRIEF_S = 5;

/** npm reads a script's stdout when it packs, so all progress goes to stderr. */
export function note(text) {
  console.error(`      ${text}`);
}

export function secondsSince(began) {
  return Math.round((performance.now() - began) / 1000);
}

/**
 * Each step is `{ title, work, after }`, and starts once those named in `after` are done, so that some run side by side.
 * `work` gets what the finished steps returned, by name.
 */
export async function runSteps(steps) {
  const [results, promises, total] = [{}, {}, Object.keys(steps).length];
  let started = 0;
  async function perform(name, { title, work, after = [] }) {
    await Promise.all(after.map((earlier) => promises[earlier]));
    const [number, began] = [++started, performance.now()];
    console.error(`[${number}/${total}] ${title}`);
    try {
      results[name] = await work(results);
    } catch (error) {
      fail(`${error.message}\n\nStep ${number} failed: ${title}.`);
    }
    if (secondsSince(began) >= BRIEF_S) note(`Step ${number} took ${secondsSince(began)} s.`);
  }
  for (const [name, step] of Object.entries(steps)) promises[name] = perform(name, step);
  await Promise.all(Object.values(promises));
  return results;
}
