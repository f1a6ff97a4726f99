import { useEffect, useState } from "preact/hooks";
import { complain } from "../../state/view/notices.js";
import { viewsOnTheirWay } from "../../state/view/pacing.js";

/** A module that the first screen does not need, fetched once it `isWanted`. Null until it arrives. */
export function useLazy<Module>(load: () => Promise<Module>, isWanted: boolean): Module | null {
  const [module, setModule] = useState<Module | null>(null);
  useEffect(() => {
    if (!isWanted || module) return;
    viewsOnTheirWay.value++;
    void load()
      .then(setModule, () =>
        complain("Part of Headwater could not be downloaded. Check the connection, then reload the page."),
      )
      .finally(() => viewsOnTheirWay.value--);
  }, [isWanted]);
  return module;
}
