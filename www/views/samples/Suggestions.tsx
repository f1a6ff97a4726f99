// A place for each crew, with what it should do to the suspects.

import { Ban } from "lucide-preact";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Outlook, Suggestion } from "../../engine/types.js";
import { assumesSpill, isAlarm, outlook, posterior } from "../../state/answer/answer.js";
import { crewsOut, isOutlookCurrent } from "../../state/answer/sampling.js";
import { nodeIndex, nodes } from "../../state/document/document.js";
import { type Visit, pendingSamples, toggleSampleable } from "../../state/document/samples.js";
import { Button } from "../common/controls.js";
import { count, percent } from "../common/format.js";
import { type Tag, useOverlay } from "../map/overlay.js";
import { ResultButtons, SendButton } from "./ResultButtons.js";

const MOST_OTHERS = 3;

export function Suggestions(): JSX.Element {
  const shown = typeof outlook.value === "object" ? outlook.value : null;
  const others = shown?.ranking.filter(({ node }) => shown.samples.every((sample) => sample.node !== node)) ?? [];
  const [pending, index, out] = [pendingSamples.value, nodeIndex.value, crewsOut.value];
  useOverlay(
    useMemo(() => {
      const sent = pending.map(({ node }): Tag => ({ node: index.get(node) ?? 0, kind: "sample", text: "pending" }));
      const next = shown?.samples.map(({ node }, at): Tag => ({ node, kind: "sample", text: `crew ${out + at + 1}` }));
      return { tags: [...(next ?? []), ...sent] };
    }, [shown, pending, index, out]),
  );
  return (
    <>
      <p aria-live="polite">
        <b>
          {isAlarm.value || !posterior.value
            ? `${assumesSpill.value ? "If the alarm is real, the" : "The"} 95% set has ${count(posterior.value?.credible_set.length ?? 0, "node")}.`
            : "There is no alarm to follow up."}
        </b>{" "}
        <span class="muted">
          {outlook.value ? shown && isAlarm.value && prospect(shown) : "Working out where to sample…"}
        </span>
      </p>
      {typeof outlook.value === "string" && (
        <p class="caution" role="alert">
          {outlook.value}
        </p>
      )}
      {/* A result replaces the suggestions, and focus then waits on the list. */}
      <ol class="samples" aria-label="Suggested samples" aria-busy={!isOutlookCurrent.value} tabIndex={-1}>
        {shown?.samples.map((sample, at) => (
          <Place key={sample.node} crew={crewsOut.value + at + 1} isFirst={at === 0} {...{ sample, shown }} />
        ))}
      </ol>
      {shown && shown.samples.length > 1 && (
        <div class="row">
          <SendButton
            visits={shown.samples.map((sample) => visitOf(sample, shown))}
            disabled={!isOutlookCurrent.value}
          />
        </div>
      )}
      {shown && others.length > 0 && (
        <details>
          <summary>Other good places</summary>
          <ol class="samples" aria-label="Other good places" aria-busy={!isOutlookCurrent.value} tabIndex={-1}>
            {others.slice(0, MOST_OTHERS).map((sample) => (
              <Place key={sample.node} isFirst {...{ sample, shown }} />
            ))}
          </ol>
        </details>
      )}
    </>
  );
}

function prospect({ samples, after_pending: afterPending }: Outlook): string {
  const pending = count(pendingSamples.value.length, "pending sample");
  const sentences = [
    afterPending !== null &&
      isOutlookCurrent.value &&
      `After ${pending} it should have about ${Math.round(afterPending)}.`,
    samples.length === 0 &&
      `No ${afterPending === null ? "" : "further "}sample at this time would narrow it. Try another time.`,
  ];
  return sentences.filter(Boolean).join(" ");
}

function visitOf({ node }: Suggestion, { step }: Outlook): Visit {
  return { node: nodes.value[node].id, step };
}

/** A later crew's figure counts the samples before it. */
function promise({ suspects }: Suggestion, shown: Outlook, isFirst: boolean): string {
  const [left, isAlone] = [Math.round(suspects), isFirst && shown.after_pending === null];
  if (left >= shown.suspects) return `Should help to rank the ${count(shown.suspects, "suspect")}`;
  return `${isAlone ? "Should" : "In all, should"} cut ${shown.suspects} suspects to about ${left}`;
}

interface PlaceProps {
  crew?: number;
  isFirst: boolean;
  sample: Suggestion;
  shown: Outlook;
}

function Place({ crew, isFirst, sample, shown }: PlaceProps): JSX.Element {
  const [visit, disabled] = [visitOf(sample, shown), !isOutlookCurrent.value];
  return (
    <li>
      <p>
        <span class="muted">{crew ? `Crew ${crew}: node` : "Node"}</span> <b>{visit.node}</b>{" "}
        <span class="muted small">{percent(sample.positive)} likely positive</span>
      </p>
      <Button
        label={`Node ${visit.node} cannot be sampled`}
        icon={Ban}
        iconOnly="always"
        disabled={disabled}
        onClick={() => toggleSampleable(visit.node)}
      />
      <p class="promise" title={`It adds ${sample.bits.toFixed(2)} bits. One bit halves equally likely suspects.`}>
        {promise(sample, shown, isFirst)}
      </p>
      <div class="row">
        <SendButton visits={[visit]} disabled={disabled} />
        <ResultButtons visit={visit} disabled={disabled} />
      </div>
    </li>
  );
}
