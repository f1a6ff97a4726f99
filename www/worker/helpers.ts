// Workers on the other cores, which do parts of a long solve for the worker that has the answer.

import type { Remote } from "./remote.js";
import { newHelper } from "./remotes.js";
import type { SolvingApi } from "./solving.js";

/** Sets `count` helpers to work on a case for `solver`. Returns what dismisses them. */
export function enlist(count: number, caseJson: string, solver: Remote<SolvingApi>): () => void {
  const helpers = Array.from({ length: count }, newHelper);
  let isWanted = true;
  const share = async (helper: Remote<SolvingApi>, first: number): Promise<void> => {
    await helper.call("load", caseJson);
    for (let turn = first; ; turn += count) {
      const work = await helper.call("help", turn);
      if (!work) return;
      await solver.call("acceptHelp", work.buffer as ArrayBuffer);
      // A call to a helper that was dismissed would start it again.
      if (!isWanted) return;
    }
  };
  // The solver does whatever a helper does not.
  helpers.forEach((helper, first) =>
    share(helper, first)
      .catch(() => {})
      .finally(() => helper.cancel()),
  );
  return () => {
    isWanted = false;
    helpers.forEach((helper) => helper.cancel());
  };
}
