// A case as text, which is far quicker to post to a worker than its objects.

import type { Case } from "../engine/types.js";

/** Revisions share the parts that an edit left alone, so a large network is written once. */
const written = new WeakMap<object, string>();

function partJson(part: unknown): string {
  if (typeof part !== "object" || part === null) return JSON.stringify(part);
  const json = written.get(part) ?? JSON.stringify(part);
  written.set(part, json);
  return json;
}

export function caseJson(source: Case): string {
  const parts = Object.entries(source).filter(([, part]) => part !== undefined);
  return `{${parts.map(([name, part]) => `${JSON.stringify(name)}:${partJson(part)}`).join()}}`;
}
