// How the solver is doing, with its settings folded beneath.

import type { ComponentChildren, JSX } from "preact";
import { answer, posterior, refusal } from "../../state/answer/answer.js";
import { current, edit, fields, method } from "../../state/document/document.js";
import { setFields, setSolver } from "../../state/document/edits.js";
import { hidesAnswer, isWorkspace, showsRaw } from "../../state/view/view.js";
import { Check, Field, NumberBox, type NumberBoxProps } from "../common/controls.js";
import { count } from "../common/format.js";

function describe(): string {
  if (refusal.value) return "Not solved";
  if (hidesAnswer.value) return "Hidden for now";
  if (!posterior.value || !answer.value?.isSettled) return "Solving…";
  const { converged, sweeps, look_back: lookBack } = posterior.value;
  const state =
    method.value === "bp"
      ? `${converged ? "Converged in" : "Not converged after"} ${count(sweeps, "sweep")}`
      : `Solved${method.value === "dilution" && current.value.solver?.still_running ? " for a running spill" : ""}`;
  return lookBack === null ? state : `${state}, looking back ${count(lookBack, "step")}`;
}

/** Only the settings that act on the method in use are shown. `children` come before them. */
export function SolverState({ children }: { children?: ComponentChildren }): JSX.Element {
  const settings = current.value.solver ?? {};
  const shown = posterior.value;
  const setting = (
    name: Exclude<keyof typeof settings, "still_running" | "trust">,
  ): Pick<NumberBoxProps, "value" | "isDeferred" | "onChange" | "onClear"> => ({
    value: settings[name],
    isDeferred: true,
    onChange: (value: number) => edit(setSolver({ [name]: value })),
    onClear: () => edit(setSolver({ [name]: undefined })),
  });
  return (
    <details class="solver card">
      <summary>
        {isWorkspace.value ? "Settings" : "Solver"} <span class="muted">{describe()}</span>
      </summary>
      {shown && shown.residuals.length > 0 && <ResidualPlot residuals={shown.residuals} />}
      <div class="form">
        {children}
        {method.value === "dilution" && (
          <Check
            label="The spill is still running"
            checked={settings.still_running === true}
            onChange={(checked) => edit(setSolver({ still_running: checked || undefined }))}
          />
        )}
        {method.value !== "dilution" && (
          <Field label="Cost of breaking the spread rule, β">
            <NumberBox
              label="β"
              value={fields.value.beta}
              min={0}
              max={100}
              step="any"
              onChange={(beta) => edit(setFields({ beta }), "beta")}
            />
          </Field>
        )}
        <Field label="Look back, steps before 0">
          <NumberBox
            label="Look back"
            min={0}
            max={1_000_000}
            placeholder={String(shown?.look_back ?? "all")}
            {...setting("look_back")}
          />
        </Field>
        {method.value === "bp" && (
          <>
            <Field label="Most sweeps">
              <NumberBox label="Most sweeps" min={1} max={100_000} placeholder="auto" {...setting("max_sweeps")} />
            </Field>
            <Field label="Tolerance">
              <NumberBox
                label="Tolerance"
                min={1e-15}
                max={0.5}
                step="any"
                placeholder="1e-7"
                {...setting("tolerance")}
              />
            </Field>
          </>
        )}
        <Check
          label="Show raw beliefs, not shared among twins"
          checked={showsRaw.value}
          onChange={(checked) => (showsRaw.value = checked)}
        />
        {shown && shown.cells > 0 && method.value !== "dilution" && (
          <p class="muted">The time-extended graph has {count(shown.cells, "cell")}.</p>
        )}
      </div>
    </details>
  );
}

/** The largest change in a message at each sweep, on a log scale from 1 down to 1e-8. */
export function ResidualPlot({ residuals }: { residuals: ArrayLike<number> }): JSX.Element {
  const [left, right, top, bottom] = [34, 276, 7, 52];
  const y = (residual: number): number => top + (bottom - top) * Math.min(1, -Math.log10(residual) / 8);
  const points = Array.from(
    residuals,
    (residual, at) => `${left + ((right - left) * at) / Math.max(1, residuals.length - 1)},${y(residual)}`,
  );
  const last = residuals[residuals.length - 1].toExponential(1);
  return (
    <svg
      class="residuals"
      width={280}
      height={68}
      role="img"
      aria-label={`The residual over ${count(residuals.length, "sweep")}, ending at ${last}`}
    >
      {[1, 1e-4, 1e-8].map((level) => (
        <g key={level}>
          <path class="grid" d={`M${left} ${y(level)}H${right}`} />
          <text class="tick" x={left - 4} y={y(level) + 4} text-anchor="end">
            {level === 1 ? 1 : level.toExponential()}
          </text>
        </g>
      ))}
      <polyline class="curve" points={points.join(" ")} />
      <text class="tick" x={right} y={65} text-anchor="end">
        residual by sweep, ending at {last}
      </text>
    </svg>
  );
}
