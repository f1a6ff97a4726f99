// Plays a mystery. Until a node is named, the page's case holds the readings and not the spill, so that nothing that
// shows, saves or exports a case can give it away.

import { batch, computed, effect, signal } from "@preact/signals";
import type { Case, Level, Mystery } from "../engine/types.js";
import { current, replace, work } from "../state/document/document.js";
import { paint } from "../state/document/edits.js";
import { complete, openLink, show } from "../state/storage/opening.js";
import { runTask } from "../state/view/tasks.js";
import { type MysteryView, mysteries, mystery, readView, selection } from "../state/view/view.js";
import { importer } from "../worker/remotes.js";
import { freshSeed } from "./levels.js";
import { type Moves, type Sample, saveMoves, savedMoves } from "./moves.js";
import { headline, tagsOf } from "./words.js";

export interface Game extends Moves {
  /** Its case holds the answer. */
  puzzle: Mystery;
  source: string;
  /** Once it is over, the nodes that fit all the evidence. Empty if the binary spread cannot say. */
  fitting: string[];
}

const games = new WeakMap<MysteryView, Game>();

export const game = computed(() => (mystery.value && games.get(mystery.value)) ?? null);
/** When the next sample is to be taken. */
export const sampleAt = signal(0);

const link = computed(() => mystery.value?.link);
// Redo can come back to a mystery with the panel, the tool or the lesson of the case before it.
effect(() => void (link.value && readView()));

function viewOf(played: Game): MysteryView {
  const view = {
    link: played.puzzle.link,
    isOver: played.guess !== undefined,
    headline: headline(played),
    tags: tagsOf(played),
  };
  games.set(view, played);
  return view;
}

/** The readings, the samples and the spill. */
export function wholeCase({ puzzle, samples }: Game): Case {
  const add = (source: Case, { node, step, isPositive }: Sample): Case =>
    paint(node, step, step, isPositive ? "1" : "0")(source);
  return samples.reduce(add, { ...puzzle.case, sensors: [...puzzle.case.sensors] });
}

async function judged(played: Game): Promise<Game> {
  if (played.guess === undefined || played.puzzle.case.dosing) return played;
  const fitting = await importer.call("fittingSources", wholeCase(played));
  // A lecturer's readings may hold errors, and then even the true spill does not fit them.
  return { ...played, fitting: fitting.includes(played.source) ? fitting : [] };
}

/** The case for the page to show, marked as this game's. */
function staged(played: Game): Case {
  const shown =
    played.guess === undefined ? { ...played.puzzle.case, truth: undefined, dosing: undefined } : wholeCase(played);
  mysteries.set(shown.sensors, signal(viewOf(played)));
  return shown;
}

export async function openMystery(fragment: string): Promise<void> {
  const read = await importer.call("readMystery", fragment, freshSeed());
  const opened = { case: read.case, warnings: [], needs_hydraulics: read.case.epanet !== undefined };
  const network = (await complete(opened)).case;
  const spilt = network.truth ? network : await importer.call("hideSpill", network, read.seed, read.samples);
  const steps = Math.max(...spilt.sensors.map((sensor) => sensor.readings.length));
  const ids = spilt.nodes.map((node) => node.id);
  const played = await judged({
    ...savedMoves(read.link, ids, steps),
    puzzle: { ...read, case: spilt },
    source: spilt.truth?.[0].node ?? "",
    fitting: [],
  });
  const alarms = spilt.sensors.map((sensor) => sensor.readings.indexOf("1")).filter((step) => step >= 0);
  sampleAt.value = played.samples.at(-1)?.step ?? Math.min(...alarms);
  show(staged(played));
}

export function playLevel(level: Level): void {
  void openLink(`mystery=${level}`);
}

export function startAgain({ puzzle }: Game): void {
  saveMoves(puzzle.link, { samples: [] });
  void openLink(puzzle.link);
}

/** Makes a move, unless the game has changed or gone while the move was being worked out. */
function move(stage: string, next: (played: Game) => Promise<Game>): void {
  const before = game.peek();
  void runTask(stage, async () => {
    if (!before || game.peek() !== before) return;
    const played = await next(before);
    const view = mysteries.get(current.peek().sensors);
    if (!view || game.peek() !== before) return;
    saveMoves(played.puzzle.link, { samples: played.samples, guess: played.guess });
    if (played.guess === undefined) return void (view.value = viewOf(played));
    // Undo must not take back the answer.
    mysteries.delete(current.peek().sensors);
    batch(() => {
      replace(staged(played), false, work.peek());
      selection.value = {};
    });
  });
}

export function takeSample(node: string, step: number): void {
  move("Sampling", async (played) => {
    const { readings } = await importer.call("readSpill", played.puzzle.case, node, step + 1);
    return { ...played, samples: [...played.samples, { node, step, isPositive: readings.endsWith("1") }] };
  });
}

export function nameSource(guess: string): void {
  move("Checking", (played) => judged({ ...played, guess }));
}
