// How far the spill has gone, who draws that water, and where it goes next.

import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import type { Arrival, Spread, Toll } from "../../engine/types.js";
import { isAlarm, posterior } from "../../state/answer/answer.js";
import {
  isSpreadCurrent,
  litresAHead,
  setLitresAHead,
  spread,
  spreadFault,
  spreadProgress,
  wantSpread,
} from "../../state/answer/spread.js";
import { method, nodes } from "../../state/document/document.js";
import { mapStep, selectedNode } from "../../state/view/view.js";
import { colourOf } from "../common/colour.js";
import { Choice, Field, NumberBox } from "../common/controls.js";
import { percent, secondsAt } from "../common/format.js";
import { type Tag, useOverlay } from "../map/overlay.js";
import { TimePanel } from "../panels/TimePanel.js";
import { seek } from "../side/Ranking.js";
import { CLASSES, type Extent, classOf, shadingAt } from "./exposure.js";
import { between, cursor, timeOf } from "./moment.js";
import "../../styles/spread.css";

/** Of the nodes that it reaches next. */
const MOST_MARKED = 2;
const EXTENTS = [
  { value: "reached", label: "All it has reached", hint: "Every node that has been over the detection limit" },
  { value: "present", label: "Where it is", hint: "The nodes that are over the limit at the cursor's time" },
] as const;
const SHORT_FIGURE = new Intl.NumberFormat("en", { maximumSignificantDigits: 2, notation: "compact" });
const FIGURE = new Intl.NumberFormat("en", { maximumSignificantDigits: 2 });

/** The binary model has no concentrations, and so no more than its timeline. */
export function SpreadPanel(): JSX.Element {
  return method.value === "dilution" ? <Following /> : <TimePanel />;
}

function Following(): JSX.Element {
  useEffect(wantSpread, []);
  useEffect(() => () => void (mapStep.value = null), []);
  if (spreadFault.value) return <p class="caution error verbatim">{spreadFault.value}</p>;
  if (posterior.value && !isAlarm.value)
    return <p class="muted">There is no alarm to follow. That does not show that the water is clean.</p>;
  if (spread.value) return <Findings shown={spread.value} />;
  return (
    <p class="row muted">
      Following the water… <progress aria-label="Following the water" value={spreadProgress.value ?? 0} />
    </p>
  );
}

function reachedNext({ next }: Spread): Tag[] {
  return next.slice(0, MOST_MARKED).map(({ node }) => ({ node, kind: "next", text: "next" }));
}

function Findings({ shown }: { shown: Spread }): JSX.Element {
  const [extent, setExtent] = useState<Extent>("reached");
  const at = cursor.value;
  const focus = useMemo(
    () => [...shown.reached_ahead.keys()].filter((node) => classOf(shown, shown.reached_ahead[node]) !== "clear"),
    [shown],
  );
  useOverlay(
    useMemo(
      () => ({
        focus,
        tags: at?.isNow ? reachedNext(shown) : [],
        shading: at ? shadingAt(shown, extent, at, isSpreadCurrent.value) : undefined,
      }),
      [shown, extent, at?.column, at?.isNow, isSpreadCurrent.value],
    ),
  );
  return (
    <div class={isSpreadCurrent.value ? "findings" : "findings stale"} aria-busy={!isSpreadCurrent.value}>
      <Choice<Extent> label="On the map" value={extent} options={[...EXTENTS]} onChange={setExtent} />
      <Tolls shown={shown} />
      <Arrivals
        title="Tanks"
        none="No tank is likely to be reached by then."
        arrivals={shown.tanks}
        nowS={shown.now_s}
      />
      <Arrivals
        title="Reached next"
        none="No further node is likely to be reached by then."
        arrivals={shown.next}
        nowS={shown.now_s}
      />
    </div>
  );
}

function Tolls({ shown }: { shown: Spread }): JSX.Element {
  // The first column follows the map's time.
  const moved = cursor.value?.isNow === false ? cursor.value : null;
  const tolls = [moved ? shown.tolls[moved.column] : shown.now, shown.ahead];
  const ranged = (name: string, pick: (toll: Toll) => number[]): JSX.Element => (
    <tr class="ranged">
      <th scope="row">
        {name} <span class="muted small">90% range</span>
      </th>
      {tolls.map(pick).map(([low, likely, high], at) => (
        <td key={at}>
          <b>{FIGURE.format(likely)}</b>{" "}
          <span class="muted small">
            {[low, high].map((end) => (high < 100_000 ? FIGURE : SHORT_FIGURE).format(end)).join("–")}
          </span>
        </td>
      ))}
    </tr>
  );
  return (
    <>
      <table class="tolls">
        <thead>
          <tr>
            <th scope="col">{shown.assumes_spill ? "If it is real" : "Reached"}</th>
            <th scope="col">by {timeOf(moved ? secondsAt(moved.step) : shown.now_s, shown.now_s)}</th>
            <th scope="col">by {timeOf(shown.until_s, shown.now_s)}</th>
          </tr>
        </thead>
        <tbody>
          {ranged("People", (toll) => toll.people)}
          {ranged("Demand, L/s", (toll) => toll.demand_lps)}
          {(["contaminated", "uncertain", "clear"] as const).map((name) => (
            <tr key={name}>
              <th scope="row">
                <span class="swatch" style={{ background: colourOf(CLASSES[name].value) }} />
                {name === "clear" ? "Clear of this spill" : name === "uncertain" ? "Uncertain" : "Contaminated"}
              </th>
              {tolls.map((toll, at) => (
                <td key={at}>
                  {toll[name].toLocaleString("en")}{" "}
                  <span class="muted small">{toll[name] === 1 ? "node" : "nodes"}</span>
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      <p class="muted small">{shown.caveat} People are counted from demand, industry's too.</p>
      <Field label="Litres a head a day">
        <NumberBox
          label="Litres a head a day"
          value={litresAHead.value}
          min={10}
          max={2000}
          isDeferred
          onChange={setLitresAHead}
        />
      </Field>
    </>
  );
}

function Arrivals({
  title,
  none,
  arrivals,
  nowS,
}: {
  title: string;
  none: string;
  arrivals: Arrival[];
  nowS: number;
}): JSX.Element {
  return (
    <section class="arrivals" aria-label={title}>
      <div class="arrival heading">
        <h3>{title}</h3>
        {arrivals.length > 0 && (
          <>
            <span title="If it is reached at all, it is in this span with a chance of 90%">arrival</span>
            <span title="That it is reached by the end of the forecast">chance</span>
          </>
        )}
      </div>
      {arrivals.length === 0 && <p class="muted small">{none}</p>}
      {arrivals.map(({ node, reached_ahead: chance, arrival_s: arrival }) => {
        const { id } = nodes.value[node];
        return (
          <button
            key={node}
            type="button"
            class="arrival"
            aria-pressed={selectedNode.value === node}
            onClick={() => seek(id)}
          >
            <b class="clipped" title={id}>
              {id}
            </b>
            <span>{between(arrival, nowS)}</span>
            <span>{percent(chance)}</span>
          </button>
        );
      })}
    </section>
  );
}
