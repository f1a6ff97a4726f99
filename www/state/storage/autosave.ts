// Each piece of work is saved under its own key, so that nothing opened later, in any tab, can overwrite it.

import type { Case } from "../../engine/types.js";
import { newWorkName } from "../document/document.js";

const PREFIX = "headwater.autosave.";

export interface Autosave {
  version: 1;
  /** Milliseconds since 1970. */
  saved: number;
  title: string;
  /** The fragment of a link to the case. */
  link: string;
}

/** For each slot of this tab, the key that it writes to and the link that it last saw there. */
const claims = new Map<string, { name: string; link: string }>();

/** A drawn copy has lost its EPANET model, so it must not be saved over the case that it came from. */
export function slotOf(work: string, source: Case): string {
  return `${work} ${source.epanet ? "imported" : "drawn"}`;
}

function read(name: string): Autosave | null {
  try {
    const save: Partial<Autosave> | null = JSON.parse(localStorage.getItem(PREFIX + name) ?? "null");
    const isWhole = typeof save?.link === "string" && typeof save.title === "string" && typeof save.saved === "number";
    return isWhole ? (save as Autosave) : null;
  } catch {
    return null;
  }
}

/** The newest first. */
export function listAutosaves(): (Autosave & { name: string })[] {
  try {
    const names = Object.keys(localStorage).flatMap((key) => (key.startsWith(PREFIX) ? key.slice(PREFIX.length) : []));
    const saves = names.flatMap((name) => [read(name)].flatMap((save) => (save ? { ...save, name } : [])));
    return saves.toSorted((first, second) => second.saved - first.saved);
  } catch {
    return [];
  }
}

/** A name for work that starts from `link`. If an autosave holds just that link, the work goes on in it. */
export function resumeWork(link: string, source: Case): string {
  const work = newWorkName();
  const save = listAutosaves().find((other) => other.link === link);
  if (save) claims.set(slotOf(work, source), { name: save.name, link });
  return work;
}

/** Returns whether it could be saved. */
export function autosave(work: string, source: Case, link: string): boolean {
  const [slot, title] = [slotOf(work, source), source.title ?? "Untitled"];
  const claim = claims.get(slot);
  // If another tab has written there since, that save is now the other tab's.
  const name = claim && read(claim.name)?.link === claim.link ? claim.name : newWorkName();
  try {
    localStorage.setItem(
      PREFIX + name,
      JSON.stringify({ version: 1, saved: Date.now(), title, link } satisfies Autosave),
    );
    claims.set(slot, { name, link });
    return true;
  } catch {
    return false;
  }
}

/** Returns what puts it back, which in turn returns whether there was room. */
export function deleteAutosave(name: string): () => boolean {
  const text = localStorage.getItem(PREFIX + name);
  localStorage.removeItem(PREFIX + name);
  return () => {
    try {
      if (text !== null) localStorage.setItem(PREFIX + name, text);
      return true;
    } catch {
      return false;
    }
  };
}
