// Time, along the foot of the map: the readings in brief, and a cursor that is the map's time. It opens for painting.

import { ChevronDown, Pencil } from "lucide-preact";
import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import { forecastS } from "../../engine/clock.js";
import { isAlarm } from "../../state/answer/answer.js";
import { spread } from "../../state/answer/spread.js";
import { method, monitors, sensors, stepS, steps, work } from "../../state/document/document.js";
import { mapStep, panel } from "../../state/view/view.js";
import { PlayButton } from "../common/Player.js";
import { Button } from "../common/controls.js";
import { stepLabel, stepTicks, tickAnchor, tickLabel } from "../common/format.js";
import { useSize } from "../common/useSize.js";
import { Offer, unreadSensor } from "../readings/Offer.js";
import { Readings } from "../readings/Readings.js";
import type { Track } from "../readings/track.js";
import { cursor, startSteps } from "../spread/moment.js";
import { Grabs, Interval, Record, type Room, across } from "./Marks.js";
import { lanesOf, splitGrabs } from "./lanes.js";
import "../../styles/strip.css";

const [NAMES, LANES, AXIS] = [82, 70, 17];
const [MOST_LANES, HIGHEST_LANE] = [5, 24];
/** Of a long quiet record, this much before the first positive is shown. */
const BEFORE_S = 12 * 3600;

export function Strip(): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  useLayoutEffect(() => setOpen(false), [work.value]);
  if (sensors.value.length === 0) {
    return (
      <section class="strip bare" aria-label="Readings">
        <p class="muted">The readings will appear here.</p>
      </section>
    );
  }
  return (
    <div class={isOpen ? "strip open" : "strip"}>
      {isOpen ? <Readings /> : <Brief />}
      <Button
        label={isOpen ? "Done editing" : "Edit readings"}
        icon={isOpen ? ChevronDown : Pencil}
        iconOnly="always"
        onClick={() => setOpen(!isOpen)}
      />
    </div>
  );
}

/** The map shows a moment under Spread, so the cursor goes there. */
function seek(step: number): void {
  [panel.value, mapStep.value] = ["time", step];
}

function isForecast(): boolean {
  return method.value === "dilution" && isAlarm.value;
}

/** The forecast is cut short where EPANET cannot solve all of it. */
function aheadS(): number {
  return spread.value ? spread.value.until_s - spread.value.now_s : forecastS();
}

/** The first and last steps of the axis. */
function span(): [number, number] {
  const inSteps = (seconds: number): number => Math.round(seconds / (stepS.value ?? 60));
  const onsets = sensors.value.map(({ readings }) => readings.indexOf("1")).filter((step) => step >= 0);
  const shownFrom = onsets.length > 0 ? Math.max(0, Math.min(...onsets) - inSteps(BEFORE_S)) : 0;
  const first = Math.min(shownFrom, Math.floor(startSteps.value.overall?.[0] ?? Infinity));
  return [first, Math.max(1, steps.value - 1 + (isForecast() ? inSteps(aheadS()) : 0))];
}

function Brief(): JSX.Element {
  const [box, { width }] = useSize();
  const [[first, last], now] = [span(), Math.max(0, steps.value - 1)];
  const track = useMemo(
    (): Track => ({ first, count: last - first + 1, cell: Math.max(1, width - NAMES) / (last - first + 1) }),
    [first, last, width],
  );
  const shown = panel.value === "time" ? cursor.value?.step : undefined;
  const [from, unread] = [Math.max(first, Math.floor(startSteps.value.overall?.[0] ?? 0)), unreadSensor()];
  return (
    <section class="brief" aria-label="Readings">
      <div class="clock">
        <p>
          <span class="muted small">
            {shown === undefined || shown === now ? "Readings to" : shown > now ? "Forecast for" : "Looking back to"}
          </span>
          <b>{stepLabel(shown ?? now)}</b>
        </p>
        {isAlarm.value && (
          <PlayButton
            frames={last - from + 1}
            frame={mapStep.value === null ? null : Math.max(0, mapStep.value - from)}
            // It waits at the start until there is something to show.
            onSeek={(frame) => seek(cursor.peek() ? from + frame : from)}
          />
        )}
      </div>
      <div ref={box} class="lanes">
        <svg width={width} height={LANES + AXIS} role="img" aria-label={described()}>
          {width > 0 && (
            <g transform={`translate(${NAMES} 0)`}>
              {isForecast() && <Ahead track={track} now={now} />}
              <Rows track={track} />
              {!unread && <Ticks track={track} />}
              {shown !== undefined && (
                <path class="cursor" d={`M${across(track, shown)} ${LANES + 3}V1m-4 0h8l-4 5z`} />
              )}
            </g>
          )}
        </svg>
        {isAlarm.value && (
          <input
            type="range"
            aria-label="Time on the map"
            aria-valuetext={stepLabel(shown ?? now)}
            style={{ left: `${NAMES + track.cell / 2}px`, width: `${(track.count - 1) * track.cell}px` }}
            min={first}
            max={last}
            value={mapStep.value ?? now}
            onInput={(event) => seek(event.currentTarget.valueAsNumber)}
          />
        )}
        {unread && <Offer sensor={unread} />}
      </div>
    </section>
  );
}

function described(): string {
  const alarms = sensors.value
    .filter(({ readings }) => readings.includes("1"))
    .map(({ node, readings }) => `${node} at ${stepLabel(readings.indexOf("1"))}`);
  return alarms.length > 0 ? `First positive: ${alarms.join(", ")}` : "No reading is positive";
}

/** Long IDs often differ only at their ends. */
function named(word: string, id: string, ifLong = id.length > 10 ? `…${id.slice(-8)}` : id): string {
  return id.length < 5 ? `${word} ${id}` : ifLong;
}

function Rows({ track }: { track: Track }): JSX.Element {
  const { records, grabs } = useMemo(() => splitGrabs(sensors.value, monitors.value), [sensors.value, monitors.value]);
  const { overall, selected } = startSteps.value;
  const hasStart = isForecast();
  const room = MOST_LANES - +hasStart - +(grabs.length > 0);
  const lanes = useMemo(() => lanesOf(records, room), [records, room]);
  const rows: { name: string; hint: string; draw(room: Room): JSX.Element | undefined }[] = lanes.map((lane) => ({
    name: lane.sensor ? named("Sensor", lane.name) : lane.name,
    hint: lane.members,
    draw: (place) => <Record lane={lane} {...place} />,
  }));
  const start = selected?.steps ?? overall;
  if (grabs.length > 0)
    rows.push({ name: "Samples", hint: "Filled if positive", draw: (place) => <Grabs grabs={grabs} {...place} /> });
  if (hasStart)
    rows.push({
      name: selected ? named("Start if", selected.id, "Its start") : "Likely start",
      hint: "The start is in this span with a chance of 90%",
      draw: (place) => start && <Interval steps={start} {...place} />,
    });
  const pitch = Math.min(HIGHEST_LANE, LANES / rows.length);
  return (
    <g>
      {rows.map(({ name, hint, draw }, at) => (
        <g key={at} transform={`translate(0 ${LANES - pitch * (rows.length - at) + 1})`}>
          <text class="tick" x={-8} y={pitch / 2 + 3} text-anchor="end">
            <title>{hint}</title>
            {name}
          </text>
          <svg width={track.count * track.cell} height={pitch - 1}>
            {draw({ track, height: pitch - 2 })}
          </svg>
        </g>
      ))}
    </g>
  );
}

function Ahead({ track, now }: { track: Track; now: number }): JSX.Element {
  const [left, right] = [across(track, now + 0.5), track.count * track.cell];
  const hours = Number((aheadS() / 3600).toFixed(1));
  return (
    <g class="ahead">
      <rect x={left} y={1} width={right - left} height={LANES - 1} />
      {right - left > 80 && (
        <text class="tick" x={right - 6} y={15} text-anchor="end">
          {right - left > 130 && hours !== 1 ? `the next ${hours} hours` : `next ${hours} h`}
        </text>
      )}
    </g>
  );
}

function Ticks({ track }: { track: Track }): JSX.Element {
  const width = track.count * track.cell;
  return (
    <g transform={`translate(0 ${LANES})`}>
      <path class="grid" d={`M0 0.5H${width}`} />
      {stepTicks(track.first, track.first + track.count, 62 / track.cell).map((step, at, ticks) => (
        <g key={step} transform={`translate(${across(track, step)} 0)`}>
          <path class="grid" d="M0 0v4" />
          <text
            class="tick"
            y={15}
            text-anchor={tickAnchor(tickLabel(ticks, at), NAMES + across(track, step), NAMES + width)}
          >
            {tickLabel(ticks, at)}
          </text>
        </g>
      ))}
    </g>
  );
}
