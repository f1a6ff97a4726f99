// The readings of a mystery, on one time axis. They can be read but not painted.

import type { JSX } from "preact";
import { epanet, steps } from "../state/document/document.js";
import { playhead } from "../state/view/view.js";
import { clamp, range, stepTicks, tickAnchor, tickLabel } from "../views/common/format.js";
import { useSize } from "../views/common/useSize.js";
import { LEGIBLE } from "../views/readings/SensorRow.js";
import { type Track, runsPath } from "../views/readings/track.js";
import { type Game, game, sampleAt } from "./game.js";
import { listed, when } from "./words.js";

const WIDEST_CELL = 46;

export function Evidence(): JSX.Element | null {
  const [ruler, { width }] = useSize();
  const played = game.value;
  if (!played) return null;
  const { sensors } = played.puzzle.case;
  const track: Track = { first: 0, count: steps.value, cell: clamp(width / steps.value, 1e-3, WIDEST_CELL) };
  const shown = playhead.value;
  const now = shown && shown.timeline.first_step + shown.column * shown.timeline.steps_per_column;
  const marked = played.guess === undefined ? sampleAt.value : now;
  const letters = Math.max(...sensors.map(({ node }) => node.length)) + 6;
  const x = (step: number): number => (step + 0.5) * track.cell;
  return (
    <section class="readings evidence card" aria-label="Readings" style={{ "--letters": letters }}>
      <h2>
        Readings <span class="muted small">Filled steps are tainted.</span>
      </h2>
      <div class="tracks">
        {sensors.map(({ node, readings }) => (
          <div key={node} class="track">
            <span class="clipped" title={`Sensor ${node}`}>
              Sensor <b>{node}</b>
            </span>
            <Record {...{ played, node, readings, track, marked }} height={sensors.length > 2 ? 17 : 28} />
          </div>
        ))}
      </div>
      <div class="track">
        <span class="muted">{epanet.value ? "time" : "step"}</span>
        <div ref={ruler}>
          <svg width={track.count * track.cell} height={15} aria-hidden="true">
            {stepTicks(0, track.count, (epanet.value ? 50 : track.count > 100 ? 44 : 18) / track.cell).map(
              (step, at, ticks) => (
                <text
                  key={step}
                  class="tick"
                  x={x(step)}
                  y={12}
                  text-anchor={tickAnchor(tickLabel(ticks, at), x(step), track.count * track.cell)}
                >
                  {tickLabel(ticks, at)}
                </text>
              ),
            )}
          </svg>
        </div>
      </div>
    </section>
  );
}

interface RecordProps {
  played: Game;
  node: string;
  readings: string;
  track: Track;
  height: number;
  /** The step to outline. */
  marked: number | null;
}

function Record({ played, node, readings, track, height, marked }: RecordProps): JSX.Element {
  const { count, cell } = track;
  const record = readings.padEnd(count, "?");
  const alarms = Array.from(record.matchAll(/1+/g), ({ index, 0: { length } }) =>
    [...new Set([index, index + length - 1])].map((step) => when(played.puzzle.case, step)).join(" to "),
  );
  const choose = (event: MouseEvent): void => {
    const { left } = (event.currentTarget as Element).getBoundingClientRect();
    sampleAt.value = clamp(Math.floor((event.clientX - left) / cell), 0, count - 1);
  };
  return (
    <svg
      class="record"
      width={count * cell}
      height={height}
      role="img"
      aria-label={`Sensor ${node}: ${alarms.length > 0 ? `tainted at ${listed(alarms)}` : "no alarm"}`}
      onClick={choose}
    >
      <rect class="clean" width={count * cell} height={height} />
      <path class="missing" d={runsPath(record, "?", track, height)} />
      <path class="positive" d={runsPath(record, "1", track, height)} />
      {cell >= 5 && (
        <path
          class="dividers"
          d={range(count - 1, 1)
            .map((step) => `M${step * cell} 0v${height}`)
            .join("")}
        />
      )}
      {cell >= LEGIBLE &&
        range(count).map((step) => (
          <text
            key={step}
            class={record[step] === "1" ? "digit contaminated" : "digit"}
            x={(step + 0.5) * cell}
            y={height / 2 + 5}
          >
            {record[step]}
          </text>
        ))}
      {marked !== null && (
        <rect class="playhead" x={marked * cell + 1} y={1} width={Math.max(2, cell - 2)} height={height - 2} />
      )}
    </svg>
  );
}
