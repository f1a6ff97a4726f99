// The player's moves: choose a node, spend a sample on it or name it.

import { FlaskConical, Minus, Plus, Target } from "lucide-preact";
import type { JSX } from "preact";
import { moment } from "../engine/clock.js";
import { nodes, pipes, steps } from "../state/document/document.js";
import { selectedNode, selectedPipe, selection } from "../state/view/view.js";
import { NodeBox } from "../views/common/NodeBox.js";
import { Button } from "../views/common/controls.js";
import { clamp, count, shorten } from "../views/common/format.js";
import { seek } from "../views/side/Ranking.js";
import { type Game, nameSource, sampleAt, takeSample, wholeCase } from "./game.js";
import { when } from "./words.js";

/** More nodes than this are typed, and not picked from a list. */
const MOST_LISTED = 500;
const MEANING: Record<string, string | undefined> = { 0: "clean", 1: "tainted" };
const IN_ORDER = new Intl.Collator("en", { numeric: true });

function rules({ puzzle: { level, case: source } }: Game): string {
  if (source.dosing && source.epanet) {
    const spill = level ? "One junction began to pour, and has not stopped." : "One node poured.";
    return `${spill} The arrows show the flows at ${moment(source.epanet.at_s, source.calendar)}. A sample is tainted if enough of the spill is there at that time.`;
  }
  const spill = level ? "At step 0 or later, one node poured for a step or two." : "One node poured.";
  return `${spill} The taint follows every arrow, and takes each pipe's delay, in steps, to pass it. Work back from the readings. A sample tells you whether one node was tainted at one step.`;
}

export function Play({ played }: { played: Game }): JSX.Element {
  const { puzzle, samples } = played;
  const node = nodes.value[selectedNode.value ?? -1];
  const step = clamp(sampleAt.value, 0, steps.value - 1);
  const [time, left] = [when(puzzle.case, step), puzzle.samples - samples.length];
  const known = MEANING[wholeCase(played).sensors.find((read) => read.node === node?.id)?.readings[step] ?? "?"];
  const canSample = node !== undefined && left > 0 && !known;
  const canName = node !== undefined && node.candidate !== false;
  const name = node ? shorten(node.id, 12) : "a node";
  const moveTo = (wanted: number): void => void (sampleAt.value = clamp(wanted, 0, steps.value - 1));
  const pipe = pipes.value[selectedPipe.value ?? -1];
  // These buttons are never `disabled`, which would drop the keyboard's focus as the last sample is spent.
  return (
    <>
      <p class="rules">{rules(played)}</p>
      <div class="mystery-field">
        <label for="mystery-node">Node</label>
        <NodePicker />
      </div>
      {pipe && (
        <p class="muted small">
          That is a pipe: {pipe.from} → {pipe.to} takes {count(pipe.delay, "step")}.
        </p>
      )}
      {puzzle.samples > 0 && (
        <>
          <div class="mystery-field">
            <label for="mystery-time">When</label>
            <Button label="Earlier" icon={Minus} iconOnly="always" onClick={() => moveTo(step - 1)} />
            <input
              id="mystery-time"
              type="range"
              aria-valuetext={time}
              min={0}
              max={steps.value - 1}
              value={step}
              onInput={(event) => moveTo(event.currentTarget.valueAsNumber)}
            />
            <Button label="Later" icon={Plus} iconOnly="always" onClick={() => moveTo(step + 1)} />
          </div>
          <button
            type="button"
            class={known && "known"}
            aria-disabled={!canSample}
            onClick={() => canSample && takeSample(node.id, step)}
          >
            <FlaskConical size={16} aria-hidden="true" />
            {known ? `${name} at ${time}: ${known}` : left > 0 ? `Sample ${name} at ${time}` : "No samples left"}
            {(known || left > 0) && <span class="muted">({left} left)</span>}
          </button>
        </>
      )}
      <button type="button" class="primary" aria-disabled={!canName} onClick={() => canName && nameSource(node.id)}>
        <Target size={16} aria-hidden="true" />
        {node && !canName ? `${name} is ruled out` : `Name ${name} as the source`}
      </button>
    </>
  );
}

function NodePicker(): JSX.Element {
  const chosen = selectedNode.value === undefined ? "" : selection.value.node;
  if (nodes.value.length > MOST_LISTED) return <NodeBox label="Node" value={chosen} onPick={seek} />;
  return (
    <select id="mystery-node" value={chosen} onChange={(event) => seek(event.currentTarget.value)}>
      <option value="" disabled>
        Choose here, or on the map
      </option>
      {nodes.value
        .map(({ id }) => id)
        .toSorted(IN_ORDER.compare)
        .map((id) => (
          <option key={id} value={id}>
            {id}
          </option>
        ))}
    </select>
  );
}
