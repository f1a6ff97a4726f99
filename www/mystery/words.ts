// What a mystery says to its player.

import { moment } from "../engine/clock.js";
import type { Case } from "../engine/types.js";
import type { Tag } from "../views/map/overlay.js";
import type { Game } from "./game.js";

const MOST_LISTED = 6;

/** A step as a sentence names it. The case is given, since the page may still be showing another. */
export function when({ epanet, calendar, step_s: stepS = 60 }: Case, step: number): string {
  return epanet ? moment(epanet.first_step_s + step * stepS, calendar) : `step ${step}`;
}

export function listed(ids: string[]): string {
  const rest = ids.length > MOST_LISTED ? [`${ids.length - MOST_LISTED} more`] : [];
  return new Intl.ListFormat("en-GB").format([...ids.slice(0, MOST_LISTED), ...rest]);
}

export function headline({ guess, source, fitting }: Game): string {
  if (guess === undefined) return "Something got into the water. Where?";
  if (guess === source) return `You found it: the source was ${source}.`;
  if (fitting.includes(guess)) return `A fair guess: ${guess} fits too, but the source was ${source}.`;
  return `Not ${guess}: the source was ${source}.`;
}

export function tagsOf({ puzzle, samples, guess }: Game): Tag[] {
  const at = (id: string): number => puzzle.case.nodes.findIndex((node) => node.id === id);
  const sensors = puzzle.case.sensors.map(({ node, readings }): Tag => {
    const alarm = readings.indexOf("1");
    // A town has no room for names, so its sensors say what they saw.
    const seen = alarm < 0 ? "quiet" : `alarm ${when(puzzle.case, alarm)}`;
    return { node: at(node), kind: "sensor", text: puzzle.case.epanet ? seen : "sensor" };
  });
  const sampled = [...new Set(samples.map((sample) => sample.node))].map((id): Tag => {
    const taken = samples.filter((sample) => sample.node === id);
    const { step, isPositive } = taken.findLast((sample) => sample.isPositive) ?? taken[taken.length - 1];
    const time = puzzle.case.epanet ? when(puzzle.case, step) : step;
    return { node: at(id), kind: "sample", text: `${isPositive ? "tainted" : "clean"} at ${time}` };
  });
  // Once it is over, the map needs the room for the engine's figures.
  if (guess === undefined) return [...sensors, ...sampled];
  return [...sensors.map((tag) => ({ ...tag, text: "" })), { node: at(guess), kind: "sample", text: "your answer" }];
}

/** What the true spill did. */
export function story({ puzzle, source }: Game): string {
  const spills = puzzle.case.truth ?? [];
  const first = Math.min(...spills.map(({ start }) => start));
  const last = Math.max(...spills.map(({ start, length }) => start + length - 1));
  const [from, to] = [when(puzzle.case, first), when(puzzle.case, last)];
  if (first === last) return `Node ${source} poured at ${from}.`;
  if (spills.length > 1) return `Node ${source} poured more than once between ${from} and ${to}.`;
  const isRunning = puzzle.case.sensors.every(({ readings }) => last + 1 >= readings.length);
  return `Node ${source} poured from ${from} ${isRunning ? "onwards" : `to ${to}`}.`;
}

/** Whether the evidence could have settled it. `twins` is the source's group, as the engine has it. */
export function fairWord({ guess = "", source, fitting, samples, puzzle }: Game, twins: string[]): string {
  const others = (fitting.length > 0 ? fitting : twins).filter((id) => id !== source);
  if (fitting.length === 0) {
    if (others.length === 0) return "";
    const credit = others.includes(guess) ? ", so your answer was as good as the true one" : "";
    return `The engine cannot tell ${source} from ${listed(others)} on this evidence. They are twins${credit}.`;
  }
  const miss = fitting.includes(guess)
    ? ""
    : `No single spill at ${guess}, begun within the record, gives these readings. `;
  if (others.length === 0) return `${miss}Only ${source} fits all the evidence.`;
  const luck = guess === source ? ", so luck played a part" : "";
  const remedy = samples.length < puzzle.samples ? "More samples" : "Samples at other places or times";
  return `${miss}On this evidence ${listed(fitting)} are twins: a spill at ${others.length > 1 ? "any" : "either"} of them gives the very same readings${luck}. ${remedy} could have told them apart.`;
}
