// The one session that a worker has loaded.

import type { Session } from "../engine/types.js";

let loaded: Session | undefined;

export function session(): Session {
  if (!loaded) throw new Error("no case is loaded");
  return loaded;
}

/** The last one is freed first, so that two large cases are never held at once. */
export async function replaceSession(start: () => Session | Promise<Session>): Promise<void> {
  loaded?.free();
  loaded = undefined;
  loaded = await start();
}
