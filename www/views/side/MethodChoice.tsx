// The methods that can solve this case.

import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import type { Method } from "../../engine/types.js";
import { lastReview, review } from "../../state/answer/answer.js";
import { edit, epanet, method, nodes, work } from "../../state/document/document.js";
import { setMethod } from "../../state/document/edits.js";
import { Choice } from "../common/controls.js";

export const METHOD_NAMES: Record<Method, string> = { dilution: "Dilution", bp: "BP", exact: "Exact" };
const HINTS: Record<Method, string> = {
  dilution: "For real sensors: follows dilution and changing flows",
  bp: "Belief propagation: fast, and approximate",
  exact: "The exact sum over all stories, for small cases",
};

/** Only a finished check can tell. Until then the last word on this case stands, so that the choice does not blink. */
function useOffersExact(): boolean {
  const known = useRef({ work: "", isOffered: false });
  if (method.value === "exact") known.current = { work: work.value, isOffered: true };
  else if (review.value && lastReview.value?.isChecked)
    known.current = { work: work.value, isOffered: review.value.other?.method === "exact" };
  return known.current.work === work.value ? known.current.isOffered : nodes.value.length <= 12 && !epanet.value;
}

export function MethodChoice(): JSX.Element | null {
  const isOffered = { dilution: epanet.value !== undefined, bp: true, exact: useOffersExact() };
  const options = (["dilution", "bp", "exact"] as const)
    .filter((name) => isOffered[name])
    .map((name) => ({ value: name, label: METHOD_NAMES[name], hint: HINTS[name] }));
  if (options.length < 2) return null;
  return (
    <Choice<Method>
      label="Method"
      value={method.value}
      options={options}
      onChange={(chosen) => edit(setMethod(chosen))}
    />
  );
}
