// Opens links, examples and lesson steps, and follows the back and forward buttons.

import { batch, signal } from "@preact/signals";
import type { Case, OpenedCase } from "../../engine/types.js";
import { BLANK, FOUR_NODES } from "../../examples/drawn.js";
import type { Example } from "../../examples/gallery.js";
import { importer, layout, loadClock, tools } from "../../worker/remotes.js";
import { enterEntry, leaveEntry } from "./address.js";
import { listAutosaves, resumeWork } from "./autosave.js";
import { type Revision, replace, revision, work } from "../document/document.js";
import { inform } from "../view/notices.js";
import { forgetReadings, networkReport } from "../view/reports.js";
import { notingSliders, restoreSliders } from "../document/sliders.js";
import { runTask, taskCode } from "../view/tasks.js";
import { dialog, embed, readEmbed, readView, tool } from "../view/view.js";

/** What is on show in place of a link that did not open. */
export const standIn = signal<Revision | null>(null);

type Course = typeof import("../../lesson/course.js");
/** Null until the course is first wanted, since it is no part of the first load. */
export const course = signal<Course | null>(null);

/** Gives an opened case whatever it lacks of pipes and coordinates. */
export async function complete(opened: OpenedCase): Promise<{ case: Case; summary: string[]; warnings: string[] }> {
  const directed = opened.needs_hydraulics
    ? await importer.call("directFlows", opened.case)
    : { ...opened, summary: [], warnings: [] };
  const { nodes, pipes, epanet } = directed.case;
  if (epanet) await loadClock();
  const isPlaced = nodes.every((node) => node.x !== undefined && node.y !== undefined);
  const placed = isPlaced ? nodes : await layout.call("place", nodes, [...pipes, ...(epanet?.still_pipes ?? [])]);
  return {
    case: { ...directed.case, nodes: placed },
    summary: directed.summary,
    warnings: [...opened.warnings, ...directed.warnings],
  };
}

/** Shows another case, with a view given as in a link. */
export function show(source: Case, { isOwn = false, view = "", name = undefined as string | undefined } = {}): void {
  batch(() => {
    replace(source, isOwn, name);
    restoreSliders();
    readView(new URLSearchParams(view));
    [dialog.value, networkReport.value] = [null, null];
    forgetReadings();
  });
}

export function openBlank(): void {
  show(BLANK);
  tool.value = "draw";
}

async function loadCourse(checkpoint: () => void): Promise<Course> {
  return (course.value = await taskCode(import("../../lesson/course.js"), checkpoint));
}

/** Opens the course where the learner left off. */
export function openCourse(): void {
  void runOpening("Opening the lesson", async (checkpoint) => (await loadCourse(checkpoint)).resume(checkpoint));
}

/** Runs a task that may end by showing another case. */
export function runOpening(...task: Parameters<typeof runTask>): Promise<boolean> {
  return notingSliders(() => runTask(...task));
}

async function showExample(example: Example, checkpoint: () => void): Promise<void> {
  const built = await example.build(checkpoint);
  if (built) show({ ...built, title: example.title }, { view: example.view });
}

export function openExample(example: Example): Promise<boolean> {
  dialog.value = null;
  return runOpening(`Opening ${example.title}`, (checkpoint) => showExample(example, checkpoint));
}

/** Opens a whole link or a fragment, which may hold a case, or name an example or a step of the lesson. */
export function openLink(link: string): Promise<boolean> {
  const fragment = link.slice(link.indexOf("#") + 1).trim();
  const parameters = new URLSearchParams(fragment);
  const lessonStep = Number(parameters.get("lesson"));
  return runOpening("Opening the link", async (checkpoint) => {
    if (parameters.has("mystery"))
      return (await taskCode(import("../../mystery/index.js"), checkpoint)).openMystery(fragment);
    if (parameters.has("example") && !parameters.has("case")) {
      const { EXAMPLES } = await taskCode(import("../../examples/gallery.js"), checkpoint);
      const example = EXAMPLES.find(({ name }) => name === parameters.get("example"));
      if (example) return showExample(example, checkpoint);
    }
    if (lessonStep) {
      const { STEPS, showStep } = await loadCourse(checkpoint);
      if (STEPS[lessonStep - 1] && !parameters.has("case")) return showStep(lessonStep, checkpoint);
    }
    const { case: source, summary, warnings } = await complete(await tools.call("parseLink", fragment));
    batch(() => {
      show(source, { view: fragment, name: resumeWork(`case=${parameters.get("case")}`, source) });
      if (source.epanet) networkReport.value = { summary, warnings };
    });
  });
}

async function followAddress(): Promise<void> {
  const parameters = new URLSearchParams(location.hash.slice(1));
  readEmbed(parameters);
  parameters.delete("embed");
  if (String(parameters) === "") return openFirstCase();
  if ((await openLink(location.hash)) && revision.peek().work) return;
  // Show something under the message, and leave the faulty address where it can be seen.
  batch(() => {
    if (!work.peek()) show(FOUR_NODES);
    standIn.value = revision.peek();
  });
  leaveEntry();
}

/** A first visit opens on the four-node example, and a later one where the last left off. */
async function openFirstCase(): Promise<void> {
  const [last] = embed.peek() || work.peek() ? [] : listAutosaves();
  if (!last || !(await openLink(last.link))) return show(FOUR_NODES);
  inform(`Your last work, "${last.title}", is open again.`, {
    label: "Open the four-node example",
    run: () => show(FOUR_NODES),
  });
}

export function startOpening(): void {
  const follow = (): void => void notingSliders(() => enterEntry(followAddress));
  addEventListener("popstate", follow);
  follow();
}
