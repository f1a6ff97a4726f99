// One sensor's values, with the line beyond which they are positive. A pointer or the arrow keys move the line.

import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import type { Series } from "../../engine/types.js";
import { clamp, shorten } from "../common/format.js";
import { useSize } from "../common/useSize.js";

const [LEFT, RIGHT, TOP, HEIGHT, BELOW] = [44, 16, 24, 62, 8];
/** How far each key moves the line up the plot, in strides. */
const KEYS: Record<string, number | undefined> = { ArrowUp: 1, ArrowDown: -1, PageUp: 10, PageDown: -10 };

interface PlotProps {
  series: Series;
  /** −1 where contamination lowers a reading. */
  sign: 1 | -1;
  /** The threshold in force, which alone sets the scale, so that the plot keeps still under a drag. */
  settled: number | undefined;
  threshold: number | undefined;
  onMove(threshold: number, isHeld: boolean): void;
}

function tidy(number: number, digits = 12): number {
  return Number(number.toPrecision(digits));
}

export function ThresholdPlot({ series, sign, settled, threshold, onMove }: PlotProps): JSX.Element {
  const [box, { width }] = useSize();
  const held = useRef<number | null>(null);
  const { site, node, points } = series;
  const [level, values] = [series.level ?? 0, points.map(([, value]) => value)];
  const span = Math.max(level, ...values) - Math.min(level, ...values) || settled || 1;
  const stride = 10 ** Math.floor(Math.log10(span / 20));
  const snap = (change: number): number => tidy(Math.max(0, Math.round(change / stride)) * stride);
  // Until there is a threshold, a faint line waits to be taken hold of.
  const waiting = snap(span / 2);
  const ends = [level, level + sign * (settled ?? waiting), ...values];
  const [low, high] = [Math.min(...ends), Math.max(...ends, Math.min(...ends) + span)];
  const x = (place: number): number => LEFT + place * (width - LEFT - RIGHT);
  const y = (value: number): number => TOP + HEIGHT * (1 - (value - low) / (high - low));
  const change = threshold ?? waiting;
  const lineY = clamp(y(level + sign * change), TOP - 6, TOP + HEIGHT + 6);
  const path = (shown: typeof points, mark: (at: number) => string): string =>
    shown.map(([place, value], at) => `${mark(at)}${x(place).toFixed(1)} ${y(value).toFixed(1)}h0`).join("");
  const positives = points.filter(
    ([, value]) => threshold !== undefined && tidy(sign * (value - level), 9) > threshold,
  );

  const hold = (wanted: number): void => onMove((held.current = wanted), true);
  const letGo = (): void => {
    if (held.current !== null) onMove(held.current, false);
    held.current = null;
  };
  const follow = (event: PointerEvent): void => {
    if (!(event.currentTarget as Element).hasPointerCapture(event.pointerId)) return;
    const share = (event.clientY - (box.current?.getBoundingClientRect().top ?? 0) - TOP) / HEIGHT;
    hold(snap(sign * (high - clamp(share, -0.1, 1.1) * (high - low) - level)));
  };
  const grab = (event: PointerEvent): void => {
    if (event.button !== 0) return;
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
    hold(change);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const strides = { ArrowRight: 1, ArrowLeft: -1 }[event.key] ?? sign * (KEYS[event.key] ?? 0);
    if (strides === 0) return;
    event.preventDefault();
    hold(snap((held.current ?? change) + strides * stride));
  };
  return (
    <div ref={box} class="plot">
      <svg width={width} height={TOP + HEIGHT + BELOW} aria-hidden="true">
        <text class="axis-title" y={12}>
          {shorten(site, 20)}
          {node !== site && <tspan class="tick"> at {shorten(node ?? "", 12)}</tspan>}
        </text>
        {[low, high].map((value, at) => (
          <g key={at} transform={`translate(${LEFT} ${y(value)})`}>
            <path class="grid" d={`M0 0H${width - LEFT - RIGHT}`} />
            <text class="tick" x={-5} y={4} text-anchor="end">
              {tidy(value, 3)}
            </text>
          </g>
        ))}
        {series.level !== null && <path class="usual" d={`M${LEFT} ${y(level)}H${width - RIGHT}`} />}
        <path class="curve" d={path(points, (at) => (at ? "L" : "M"))} />
        <path class="beyond" d={path(positives, () => "M")} />
      </svg>
      <div
        class={threshold === undefined ? "threshold unset" : "threshold"}
        style={{ top: `${lineY}px`, left: `${LEFT}px` }}
        role="slider"
        tabIndex={0}
        aria-label={`Threshold on the plot of ${site}`}
        aria-orientation="vertical"
        aria-valuemin={0}
        aria-valuemax={Math.max(change, tidy(high - low))}
        aria-valuenow={change}
        aria-valuetext={threshold === undefined ? "not set" : undefined}
        onPointerDown={grab}
        onPointerMove={follow}
        onLostPointerCapture={letGo}
        onKeyDown={onKeyDown}
        onKeyUp={letGo}
        onBlur={letGo}
      />
    </div>
  );
}
