// The threshold, the usual level and the direction, over a plot of each sensor.

import type { JSX } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import type { Survey } from "../../engine/types.js";
import { task } from "../../state/view/tasks.js";
import { Choice, Field, NumberBox } from "../common/controls.js";
import { count } from "../common/format.js";
import { ThresholdPlot } from "./ThresholdPlot.js";
import { answer } from "./answer.js";

const MOST_PLOTS = 24;

/** False where every value is a yes or a no. */
export function hasMeasurements({ series, options }: Survey): boolean {
  const isSaid = [options.threshold, options.baseline, options.decimal_mark].some(
    (option) => (option ?? null) !== null,
  );
  return isSaid || series.some(({ points }) => points.some(([, value]) => value !== 0 && value !== 1));
}

export function Values({ survey: { series, options, direction } }: { survey: Survey }): JSX.Element {
  const [draft, setDraft] = useState<{ threshold: number; isHeld: boolean } | null>(null);
  // A line that was let go stays where it is until the file has been read again.
  const isBusy = task.value !== null;
  useLayoutEffect(() => {
    if (!isBusy && draft?.isHeld === false) setDraft(null);
  }, [isBusy, draft]);
  const settled = options.threshold ?? undefined;
  const move = (threshold: number, isHeld: boolean): void => {
    if (!isHeld) answer({ threshold });
    setDraft({ threshold, isHeld });
  };
  const baseline = !direction ? "none" : (options.baseline ?? "auto") === "auto" ? "auto" : "fixed";
  const plotted = series.filter(({ node, points }) => node && points.length > 0);
  const setBaseline = (kind: typeof baseline): void => {
    const level = String(plotted[0]?.level ?? plotted[0]?.points[0][1] ?? 0);
    answer(kind === "none" ? { baseline: null, direction: null } : { baseline: kind === "auto" ? kind : level });
  };
  const label = direction ? "Positive beyond a change of" : "Positive above";
  return (
    <>
      <div class="row">
        <span class="muted">Usual level</span>
        <Choice<typeof baseline>
          label="Usual level"
          value={baseline}
          options={[
            { value: "none", label: "None", hint: "The sensors measure the contaminant itself" },
            {
              value: "auto",
              label: "Each sensor's own",
              hint: "Found from its readings, as for chlorine or conductivity",
            },
            { value: "fixed", label: "A number" },
          ]}
          onChange={setBaseline}
        />
        {baseline === "fixed" && (
          <NumberBox
            label="Usual level of every sensor"
            isDeferred
            value={Number(options.baseline?.replace(",", "."))}
            min={-1e12}
            max={1e12}
            step="any"
            onChange={(level) => answer({ baseline: String(level) })}
          />
        )}
      </div>
      <div class="row">
        <Field label={label}>
          <NumberBox
            label={label}
            isDeferred
            value={draft?.threshold ?? settled}
            min={0}
            max={1e12}
            step="any"
            onChange={(threshold) => move(threshold, false)}
          />
        </Field>
        {direction && (
          <Choice
            label="Contamination shows as"
            value={direction}
            options={[
              { value: "rise", label: "A rise" },
              { value: "drop", label: "A drop" },
            ]}
            onChange={(way) => answer({ direction: way, baseline: options.baseline ?? "auto" })}
          />
        )}
        {plotted.length > 0 && <span class="muted small">or drag the line</span>}
      </div>
      <div class="plots">
        {plotted.slice(0, MOST_PLOTS).map((own) => (
          <ThresholdPlot
            key={own.site}
            series={own}
            sign={direction === "drop" ? -1 : 1}
            settled={settled}
            threshold={draft?.threshold ?? settled}
            onMove={move}
          />
        ))}
      </div>
      {plotted.length > MOST_PLOTS && (
        <p class="muted small">Not plotted: {count(plotted.length - MOST_PLOTS, "more sensor")}.</p>
      )}
    </>
  );
}
