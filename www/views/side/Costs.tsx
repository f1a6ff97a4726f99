// The three sliders, and the formula that they enter.

import type { JSX } from "preact";
import { review } from "../../state/answer/answer.js";
import { edit, endGesture, fields } from "../../state/document/document.js";
import { setFields } from "../../state/document/edits.js";
import { isWorkspace } from "../../state/view/view.js";
import { NumberBox } from "../common/controls.js";
import { decimal } from "../common/format.js";

/** The verdicts change well below this, and the number boxes go on to 100. */
const SLIDER_TOP = 12;

const COSTS = [
  {
    name: "lambda",
    symbol: "λ",
    title: "Cost of a source",
    counted: "sources",
    effect: "Higher favours fewer places of entry.",
  },
  { name: "gamma", symbol: "γ", title: "Cost of pouring", counted: "pours", effect: "Higher favours shorter spills." },
  {
    name: "eta",
    symbol: "η",
    title: "Cost of doubting a reading",
    counted: "doubts",
    effect: "Higher trusts the sensors more.",
  },
] as const;

export function Costs(): JSX.Element {
  return (
    <section class="costs card" aria-label="Costs">
      {COSTS.map(({ name, symbol, title, effect }) => {
        const value = fields.value[name];
        const set = (cost: number): void => edit(setFields({ [name]: cost }), name);
        return (
          <div key={name} class={`cost ${name}`}>
            <label for={name} title={effect}>
              {title}, <b class="symbol">{symbol}</b>
              <span class="muted">{effect}</span>
            </label>
            <NumberBox label={`${symbol} as a number`} value={value} min={0} max={100} step="any" onChange={set} />
            <input
              type="range"
              id={name}
              name={name}
              min={0}
              max={SLIDER_TOP}
              step={0.1}
              value={value}
              aria-valuetext={String(value)}
              style={{ "--filled": `${Math.min(100, (100 * value) / SLIDER_TOP)}%` }}
              onInput={(event) => set(event.currentTarget.valueAsNumber)}
              onPointerUp={endGesture}
              onKeyUp={endGesture}
              onBlur={endGesture}
            />
          </div>
        );
      })}
      {!isWorkspace.value && (
        <details>
          <summary>The formula</summary>
          <Formula />
        </details>
      )}
    </section>
  );
}

export function Formula(): JSX.Element {
  const best = review.value?.explanations[0];
  const terms = best && [best.source_cost, best.pour_cost, best.mismatch_cost];
  return (
    <div class="formula">
      <p class="equation">
        P(story) ∝ e<sup>−cost</sup>
      </p>
      <p class="equation">
        cost ={" "}
        {COSTS.map(({ name, symbol, counted }, at) => (
          <>
            {at > 0 && " + "}
            <label for={name} class={`term ${name}`}>
              {symbol}·{counted}
            </label>
          </>
        ))}
      </p>
      {terms && (
        <p>
          The leading story now costs <Terms terms={terms} />
          {best.timing_cost > 0 && ` + ${decimal(best.timing_cost)} for timing`} = <b>{decimal(best.cost)}</b>.
        </p>
      )}
      <p class="muted">A node's probability is the sum over all the stories in which it is a source.</p>
    </div>
  );
}

/** The λ, γ and η terms of a cost, each in its slider's colour. */
export function Terms({ terms, hasSymbols }: { terms: number[]; hasSymbols?: boolean }): JSX.Element {
  return (
    <span>
      {COSTS.map(({ name, symbol }, at) => (
        <>
          {at > 0 && " + "}
          <span class={`term ${name}`}>
            {decimal(terms[at])}
            {hasSymbols && symbol}
          </span>
        </>
      ))}
    </span>
  );
}
