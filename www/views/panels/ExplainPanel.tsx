// The cheapest explanations. Pointing at one shows it on the map and the readings, and a click keeps it there.

import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Explanation } from "../../engine/types.js";
import { review } from "../../state/answer/answer.js";
import { method } from "../../state/document/document.js";
import { highlighted } from "../../state/view/view.js";
import { decimal } from "../common/format.js";
import { Terms } from "../side/Costs.js";

/** Stays the same while a slider reorders the list. */
function nameOf(explanation: Explanation): string {
  return explanation.sources.map((source) => source.nodes[0]).join();
}

export function useHighlight(explanation: Explanation | undefined): void {
  useEffect(() => {
    highlighted.value = explanation ?? null;
    return () => void (highlighted.value = null);
  }, [explanation]);
}

export function Cost({ explanation }: { explanation: Explanation }): JSX.Element {
  const { multiples, source_cost, pour_cost, mismatch_cost, timing_cost, cost } = explanation;
  return (
    <span class="cost-line">
      <Terms terms={multiples} hasSymbols />
      {timing_cost > 0 && " + timing"} = <Terms terms={[source_cost, pour_cost, mismatch_cost]} />
      {timing_cost > 0 && ` + ${decimal(timing_cost)}`} = <b>{decimal(cost)}</b>
    </span>
  );
}

export function ExplainPanel(): JSX.Element {
  const [hovered, setHovered] = useState<string | null>(null);
  const [pinned, setPinned] = useState<string | null>(null);
  const explanations = review.value?.explanations ?? [];
  useHighlight(explanations.find((explanation) => nameOf(explanation) === (hovered ?? pinned)));
  if (!review.value) return <p class="muted">The explanations follow once there is an answer.</p>;
  return (
    <>
      <p class="muted">
        {method.value === "dilution"
          ? "The best story for each leading suspect"
          : review.value.exhaustive
            ? "The cheapest stories"
            : "The cheapest stories that a search found"}
        . Point at one to see it. {review.value.aside}
      </p>
      <ol class="explanations">
        {explanations.map((explanation) => {
          const name = nameOf(explanation);
          const [enter, leave] = [(): void => setHovered(name), (): void => setHovered(null)];
          return (
            <li key={name}>
              <button
                type="button"
                aria-pressed={pinned === name}
                onPointerEnter={enter}
                onPointerLeave={leave}
                onFocus={enter}
                onBlur={leave}
                onClick={() => [setPinned(pinned === name ? null : name), leave()]}
              >
                <span>{explanation.sentence}</span>
                <Cost explanation={explanation} />
              </button>
            </li>
          );
        })}
      </ol>
      {method.value === "dilution" && (
        <p class="muted small">
          A pulse that is a little early or late is paid for as timing, and a run of wrong readings costs less than η
          each.
        </p>
      )}
    </>
  );
}
