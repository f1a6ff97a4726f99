// The answer in a sentence, and beneath it any reason to doubt it.

import { useSignalEffect } from "@preact/signals";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import {
  answer,
  isAlarm,
  isCurrent,
  isOutdated,
  isProvisional,
  isSettled,
  lastReview,
  posterior,
  probabilities,
  refusal,
  review,
  solveProgress,
} from "../../state/answer/answer.js";
import { setMethod } from "../../state/document/edits.js";
import { edit, epanet, method, nodeIndex, sensors } from "../../state/document/document.js";
import { isWorkspace, mystery, riddle, shownTruth } from "../../state/view/view.js";
import { Button } from "../common/controls.js";
import { percent } from "../common/format.js";
import { METHOD_NAMES } from "../side/MethodChoice.js";
import { ResidualPlot } from "../side/SolverState.js";

/** A screen reader hears the verdict once it has stood this long, and not at every frame of a drag. */
const ANNOUNCE_MS = 400;

function Announcer(): JSX.Element {
  const [announced, setAnnounced] = useState("");
  useSignalEffect(() => {
    const text = [posterior.value?.verdict.sentence, ...(review.value?.warnings ?? [])].join(" ");
    const timer = isSettled.value ? setTimeout(() => setAnnounced(text), ANNOUNCE_MS) : undefined;
    return () => clearTimeout(timer);
  });
  return (
    <p class="hidden-always" role="status" aria-live="polite">
      {announced}
    </p>
  );
}

function Refining(): JSX.Element {
  return (
    <p class="muted refining">
      Provisional: trying disturbed copies of the model…{" "}
      <progress aria-label="Trying disturbed copies" value={solveProgress.value?.share ?? 0} />
    </p>
  );
}

/** How the true sources of a simulated spill fared. */
function truthNotes(): string[] {
  const shown = posterior.value;
  // A new spill must not be judged by the answer to the readings that it replaced.
  if (!shown || isOutdated.value) return [];
  return [...new Set(shownTruth.value?.map((spill) => spill.node))].map((id) => {
    const node = nodeIndex.value.get(id) ?? -1;
    const place = shown.groups.findIndex((group) => group.nodes.includes(node));
    if (place < 0) return `The true source, ${id}, is ruled out or unseen.`;
    if (!isAlarm.value) return `The true source, ${id}, was missed.`;
    if (shown.verdict.groups.includes(place)) return `The true source, ${id}, was found.`;
    const ahead = shown.ranking.slice(0, shown.ranking.indexOf(place));
    const rank = ahead.reduce((rows, group) => rows + shown.groups[group].nodes.length, 1);
    const isHeld = shown.credible_set.includes(node) ? ", inside the 95% set" : "";
    return `The true source, ${id}, ranks ${rank}, at ${percent(probabilities.value[node])}${isHeld}.`;
  });
}

/** What to do next, when there is nothing to warn of. */
function prompt(): string {
  const finding = posterior.value?.verdict.finding;
  if (finding === "no_readings" && sensors.value.length > 0)
    return "Once a sensor has read something, the source can be sought.";
  if (finding === "no_readings")
    return epanet.value
      ? "Load a readings file, or click nodes to make them sensors."
      : "Draw a network, give a node a sensor, and paint its readings.";
  if (finding === "clean" && epanet.value)
    return "This is no all-clear: a spill may be unwatched, under the detection limit, or still on its way.";
  if (finding === "clean") return "Paint a positive reading below, or simulate a spill.";
  if (!finding) return "";
  if (method.value === "dilution")
    return "Dashed rings mark the 95% set. A grab sample in the right place would narrow it.";
  // A check of an earlier answer must not vouch for this one.
  const check = (isCurrent(lastReview.value) && review.value?.check) || "";
  return `${check} Move the sliders or paint the readings to see where contamination could have entered.`;
}

/** `hint` is what to say when there is nothing to warn of. */
export function Verdict({ hint }: { hint?: string }): JSX.Element {
  if (mystery.value) {
    return (
      <div class="verdict">
        <p class="sentence" role="status">
          {mystery.value.headline}
        </p>
      </div>
    );
  }
  const shown = riddle.value ? undefined : answer.value?.value;
  const isEstimate = answer.value?.isSettled && shown?.converged === false;
  const { other, check, warnings = [], advice, to_settle: toSettle } = review.value ?? {};
  const cautions = [toSettle, ...warnings, advice].filter(Boolean);
  const better =
    epanet.value && method.value !== "dilution" ? "dilution" : other?.method === "exact" && !check ? "exact" : null;
  const sentence = riddle.value ?? shown?.verdict.sentence ?? "Solving…";
  const notes = truthNotes();
  return (
    <div class="verdict">
      <Announcer />
      {refusal.value ? (
        <div class="sentence">
          <p class="caution error verbatim" role="alert">
            {refusal.value.value}{" "}
            {method.value !== "bp" && <Button label="Use BP" onClick={() => edit(setMethod("bp"))} />}
          </p>
        </div>
      ) : (
        <p
          class={`sentence${answer.value?.isSettled || isProvisional.value ? "" : " provisional"}${sentence.length > 80 ? " long" : ""}`}
          data-verdict={shown?.verdict.label}
          data-finding={shown?.verdict.finding}
        >
          {isEstimate && <span class="badge">Estimate</span>}
          {sentence}
        </p>
      )}
      <div class={isCurrent(lastReview.value) ? "cautions" : "cautions stale"}>
        {isProvisional.value && <Refining />}
        {cautions.length > 0 && !isProvisional.value && (
          <p class="caution">
            {cautions.join(" ")}{" "}
            {better && <Button label={`Switch to ${METHOD_NAMES[better]}`} onClick={() => edit(setMethod(better))} />}
          </p>
        )}
        {notes.length > 0 && (
          <p>
            <span class="star">★</span> {notes.join(" ")}
          </p>
        )}
        {cautions.length + notes.length === 0 && !refusal.value && !isProvisional.value && (
          <p class="muted">{hint ?? prompt()}</p>
        )}
      </div>
      {isEstimate && shown && !refusal.value && !isWorkspace.value && <ResidualPlot residuals={shown.residuals} />}
    </div>
  );
}
