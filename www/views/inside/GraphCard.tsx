// Beside the graph: one message explained, or else how to read the graph and whether it has loops.

import { X } from "lucide-preact";
import type { JSX } from "preact";
import type { BpMessage } from "../../engine/types.js";
import { type Moment, endOf, focusOn, followLoop, insideView } from "../../state/answer/inside.js";
import { Button } from "../common/controls.js";

/** The button that does this goes with the message, so the keyboard's focus returns to the graph. */
function close(): void {
  document.querySelector<SVGElement>("svg.inside")?.focus({ preventScroll: true });
  focusOn(null);
}

/** Without this, the graph's figures would seem to contradict the map's. */
function paused({ frame }: Moment): string {
  const place = frame.sweep === 0 ? "the start" : `sweep ${frame.sweep}`;
  return `BP is paused at ${place}. The map shows the final beliefs.`;
}

export function GraphCard({ moment }: { moment: Moment }): JSX.Element {
  const { run, frame, focus } = moment;
  const message = focus === null ? null : frame.message;
  const hasRules = insideView.value === "factor";
  const aside = run.sweeps[frame.sweep - 1]?.aside;
  const follow = (): void => {
    insideView.value = "factor";
    followLoop();
  };
  // One live region and one button serve every state, so that neither is lost as the card changes.
  return (
    <>
      <div class="says">
        {message && <Button label="Close the message" icon={X} iconOnly="always" onClick={close} />}
        <div aria-live="polite">
          {message ? (
            <p class="plain">
              {message.sentence} <span class="muted">{message.effect}</span>
            </p>
          ) : typeof focus === "number" ? (
            <p class="plain">Nothing has been sent along this edge yet. Press Next sweep.</p>
          ) : (
            <>
              <p class="plain">{run.shape}</p>
              <p>{frame.position === endOf(run, Infinity) ? run.outcome : paused(moment)}</p>
            </>
          )}
          {focus === "loop" && <p class="echo">{frame.echo}</p>}
        </div>
      </div>
      {run.loops > 0 && (focus === null || focus === "loop") && <Button label="Follow the loop" onClick={follow} />}
      {message ? (
        <Working message={message} />
      ) : (
        <ul class="key">
          <li>
            <b>Click a {hasRules ? "square" : "circle"} or a line</b> to read a message.
          </li>
          <li>
            A circle is a cell: a node at a step. Its colour is BP's belief that it is contaminated, and a digit is a
            reading.
          </li>
          {hasRules ? (
            <li>
              A square is a factor, the rule for the circle below it: contaminated if its node is a source and pours
              then, or if any parent upstream is contaminated.
            </li>
          ) : (
            <li>Lines are pipes.</li>
          )}
        </ul>
      )}
      {aside && <p class="muted">{aside}</p>}
    </>
  );
}

function Working({ message }: { message: BpMessage }): JSX.Element {
  return (
    <>
      <table class="exchanges">
        <thead>
          <tr>
            <th>This rule's edges</th>
            <th>In</th>
            <th>Out</th>
          </tr>
        </thead>
        <tbody>
          {message.exchanges.map(({ edge, name, heard_figure: heard, sent_figure: sent }, at) => (
            <tr key={at} class={edge === message.edge ? "current" : undefined}>
              <th>
                <button type="button" class="link" aria-pressed={edge === message.edge} onClick={() => focusOn(edge)}>
                  {name}
                </button>
              </th>
              <td>{edge === message.edge ? <s>{heard}</s> : heard}</td>
              <td>{sent ?? "not yet"}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <dl class="working">
        {message.working.map(({ label, sum, result }) => (
          <div key={label}>
            <dt>{label}:</dt>{" "}
            <dd>
              {sum && `${sum} =\u00a0`}
              <b>{result}</b>
            </dd>
          </div>
        ))}
      </dl>
      <p class="muted">
        A message of 50% says nothing. What came in on an edge is never sent back along it, so it is struck out. A
        source pours at a step with chance {message.pour}, set by γ.
      </p>
    </>
  );
}
