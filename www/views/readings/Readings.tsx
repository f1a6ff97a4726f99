// The sensors' records on one time axis, with the tools to edit them.

import { ZoomIn, ZoomOut } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { messageOf } from "../../engine/problem.js";
import { history } from "../../state/answer/answer.js";
import { edit, epanet, nodes, sensors, steps, work } from "../../state/document/document.js";
import { setLength, setReadings } from "../../state/document/edits.js";
import { highlighted, playhead, selectedNode, selection } from "../../state/view/view.js";
import { tools } from "../../worker/remotes.js";
import { Button, Choice, Field, NumberBox, TextBox } from "../common/controls.js";
import { clamp, stepTicks, tickAnchor, tickLabel } from "../common/format.js";
import { useSize } from "../common/useSize.js";
import { Offer, unreadSensor } from "./Offer.js";
import { type Brush, LEGIBLE, SensorRow } from "./SensorRow.js";
import { type Track, barsPath } from "./track.js";

const WIDEST_CELL = 46;
/** Longer IDs need all the room, and go without the word "Sensor". */
const SHORT_ID = 4;
const BRUSHES = [
  { value: "flip", label: "Flip", hint: "Swap 0 and 1" },
  { value: "1", label: "1", hint: "Paint contaminated" },
  { value: "0", label: "0", hint: "Paint clean" },
  { value: "?", label: "?", hint: "Paint missing" },
] as const;

export function Readings(): JSX.Element {
  const [ruler, { width }] = useSize();
  const [brush, setBrush] = useState<Brush>("flip");
  const [view, setView] = useState({ first: 0, count: Infinity });
  const [lastTouched, setLastTouched] = useState("");
  useEffect(() => setView({ first: 0, count: Infinity }), [work.value]);

  const total = Math.max(1, steps.value);
  const count = Math.min(view.count, total);
  const track: Track = {
    first: clamp(view.first, 0, total - count),
    count,
    cell: clamp(width / count, 1e-3, WIDEST_CELL),
  };
  const active = sensors.value.find(({ node }) => node === lastTouched) ?? sensors.value[0];
  const longest = Math.max(0, ...sensors.value.map(({ node }) => node.length));
  const isNamedAlone = longest > SHORT_ID;
  const zoomBy = (factor: number): void => {
    const next = clamp(Math.round(count / factor), Math.floor(width / 28), total);
    // The first zoom goes to where something happens.
    const onset = active.readings.indexOf("1");
    const centre = count === total && onset >= 0 ? onset : track.first + count / 2;
    setView({ first: clamp(Math.round(centre - next / 2), 0, total - next), count: next < total ? next : Infinity });
  };
  const reach = (step: number): void => setView({ ...view, first: clamp(track.first, step - count + 1, step) });
  const type = (text: string): Promise<string | null> =>
    tools.call("parsePattern", text).then((bits) => (edit(setReadings(active.node, bits)), null), messageOf);

  return (
    <section class="readings card" aria-label="Readings" style={{ "--letters": longest + (isNamedAlone ? 1 : 6) }}>
      <header>
        <h2>Readings</h2>
        {active && (
          <>
            <Choice<Brush> label="Paint with" value={brush} options={[...BRUSHES]} onChange={setBrush} />
            <Field label="Steps">
              <NumberBox
                label="Steps in the record"
                isDeferred
                value={total}
                min={1}
                max={100_000}
                onChange={(length) => edit(setLength(length))}
              />
            </Field>
            <Field label={sensors.value.length > 1 ? `Bits of ${active.node}` : "Bits"}>
              <TextBox label={`Bits of sensor ${active.node}`} value={active.readings} onCommit={type} />
            </Field>
            {width / total < 2 * LEGIBLE && (
              <div class="choice">
                <Button
                  label="Zoom in on the readings"
                  icon={ZoomIn}
                  iconOnly="always"
                  disabled={track.cell >= 2 * LEGIBLE}
                  onClick={() => zoomBy(4)}
                />
                <Button
                  label="Zoom out of the readings"
                  icon={ZoomOut}
                  iconOnly="always"
                  disabled={count === total}
                  onClick={() => zoomBy(1 / 4)}
                />
              </div>
            )}
          </>
        )}
      </header>
      <div class="tracks">
        {!active && (
          <p class="muted none">
            No sensors yet. Choose Sensor on the map and click a node{epanet.value && ", or drop a readings file here"}.
          </p>
        )}
        {sensors.value.map((sensor, position) => (
          <div key={sensor.node} class="track" onFocusIn={() => setLastTouched(sensor.node)}>
            <button
              type="button"
              class="link clipped"
              title={`Select node ${sensor.node}`}
              onClick={() => (selection.value = { node: sensor.node })}
            >
              <span class={isNamedAlone ? "hidden-always" : undefined}>Sensor</span> <b>{sensor.node}</b>
            </button>
            <SensorRow
              {...{ sensor, position, track, brush }}
              steps={total}
              height={sensors.value.length > 2 ? 17 : 32}
              onReach={reach}
            />
          </div>
        ))}
      </div>
      <div class="track">
        <span class="muted">{active && (epanet.value ? "time" : "step")}</span>
        <div ref={ruler}>{active && <Axis track={track} />}</div>
      </div>
      {active && <Footnote track={track} />}
      {count < total && (
        <input
          type="range"
          class="scroll"
          aria-label="Scroll the readings"
          min={0}
          max={total - count}
          value={track.first}
          onInput={(event) => setView({ count, first: event.currentTarget.valueAsNumber })}
        />
      )}
    </section>
  );
}

function Axis({ track: { first, count, cell } }: { track: Track }): JSX.Element {
  const shown = playhead.value;
  const now = shown && shown.timeline.first_step + shown.column * shown.timeline.steps_per_column;
  const x = (step: number): number => (step - first + 0.5) * cell;
  return (
    <svg width={count * cell} height={15} aria-hidden="true">
      {stepTicks(first, first + count, (epanet.value ? 60 : count > 100 ? 44 : 22) / cell).map((step, at, ticks) => (
        <text
          key={step}
          class="tick"
          x={x(step)}
          y={12}
          text-anchor={tickAnchor(tickLabel(ticks, at), x(step), count * cell)}
        >
          {tickLabel(ticks, at)}
        </text>
      ))}
      {now !== null && <path class="playhead-mark" d={`M${x(now)} 0l7 14h-14z`} />}
    </svg>
  );
}

/** An offer lies over the usual line, so that the card keeps its height. It gives way to another node's pours. */
function Footnote({ track }: { track: Track }): JSX.Element {
  const unread = unreadSensor();
  const isOffered = unread && (selectedNode.value === undefined || selection.value.node === unread.node);
  return (
    <div class={isOffered ? "footnote covered" : "footnote"}>
      <Inferred track={track} />
      {isOffered && <Offer sensor={unread} />}
    </div>
  );
}

/** When the selected node poured, or else what the marks on the records mean. */
function Inferred({ track }: { track: Track }): JSX.Element {
  const node = selectedNode.value;
  if (node === undefined || history.value?.node !== node || highlighted.value) {
    const note = highlighted.value?.mismatches
      ? "Marked readings are those that this story disbelieves."
      : "Click or drag to paint. The bars beneath show what the answer predicts.";
    return <p class="track-note muted">{note}</p>;
  }
  const pours = new Map(history.value.cells.map((cell) => [cell.step, cell.pours]));
  const earlier = history.value.cells.filter((cell) => cell.step < 0).reduce((sum, cell) => sum + cell.pours, 0);
  const note =
    pours.size === 0 ? "no sensor can see this node" : earlier >= 0.5 ? "← it also poured before the record began" : "";
  return (
    <div class="track pours">
      <span class="clipped" title={`When node ${nodes.value[node].id} poured`}>
        <b>{nodes.value[node].id}</b> pours
      </span>
      <svg
        width={track.count * track.cell}
        height={20}
        role="img"
        aria-label={`The chance that node ${nodes.value[node].id} poured at each step`}
      >
        <rect class="clean" width={track.count * track.cell} height={20} />
        <path class="inferred" d={barsPath((step) => pours.get(step), track, 20)} />
        <text class="tick" x={6} y={14}>
          {note}
        </text>
      </svg>
    </div>
  );
}
