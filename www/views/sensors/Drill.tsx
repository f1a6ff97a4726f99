// Many simulated spills at once, to learn what the answer is worth on this network.

import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { DrillReport } from "../../engine/types.js";
import { isCurrent } from "../../state/answer/answer.js";
import { drillProgress, lastDrill, startDrill, stopDrill } from "../../state/answer/drilling.js";
import { Button, Field, NumberBox } from "../common/controls.js";

export function Drill(): JSX.Element {
  const [spills, setSpills] = useState(20);
  const [seed, setSeed] = useState(1);
  const [running, last] = [drillProgress.value, lastDrill.value];
  const section = useRef<HTMLElement>(null);
  const wasRunning = useRef(false);
  // The report arrives below the panel's fold. Only the panel scrolls, since the user may be elsewhere on the page.
  useEffect(() => {
    if (wasRunning.current && !running) section.current?.parentElement?.scrollTo({ top: section.current.offsetTop });
    wasRunning.current = running !== null;
  }, [running === null]);
  return (
    <section ref={section} class="drill" aria-label="Drill">
      <p>
        <b>Drill.</b>{" "}
        <span class="muted">
          How well would these sensors find a spill? This tries many, and leaves your readings alone.
        </span>
      </p>
      <div class="row">
        <Button
          label={running ? "Stop the drill" : "Run a drill"}
          onClick={() => (running ? stopDrill() : void startDrill({ spills, seed }))}
        />
        {running ? (
          <>
            <progress aria-label="The drill's progress" value={running.share} />
            <span class="muted">{running.stage}…</span>
          </>
        ) : (
          <>
            <Field label="Spills">
              <NumberBox label="Spills in the drill" value={spills} min={1} max={1000} onChange={setSpills} />
            </Field>
            <Field label="Seed">
              <NumberBox label="Seed of the drill" value={seed} min={0} max={1_000_000} onChange={setSeed} />
            </Field>
          </>
        )}
      </div>
      <div aria-live="polite">{last && !running && <Outcome outcome={last.value} isStale={!isCurrent(last)} />}</div>
    </section>
  );
}

function Outcome({ outcome, isStale }: { outcome: DrillReport | string; isStale: boolean }): JSX.Element | null {
  if (typeof outcome === "string") return isStale ? null : <p class="caution error verbatim">{outcome}</p>;
  return (
    <div class="findings">
      {isStale && <p class="caution">The case has changed since this drill.</p>}
      {outcome.summary.map((line) => (
        <p key={line}>{line}</p>
      ))}
      <details class="muted">
        <summary>What it assumed</summary>
        {outcome.assumptions.map((line) => (
          <p key={line}>{line}</p>
        ))}
      </details>
    </div>
  );
}
