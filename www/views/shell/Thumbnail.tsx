// An example's network in small, with its sensors.

import type { JSX } from "preact";
import type { Sketch } from "../../examples/gallery.js";
import type { Point } from "../map/geometry.js";
import { pathOf } from "../map/scene.js";

const [SIZE, MARGIN] = [100, 10];

export function Thumbnail({ sketch }: { sketch?: Sketch }): JSX.Element {
  if (!sketch) return <span class="thumbnail absent small muted">No preview: not bundled</span>;
  const { places, links, sensors } = sketch;
  const [xs, ys] = [0, 1].map((axis) => Object.values(places).map((place) => place[axis]));
  const [left, right, bottom, top] = [xs, ys].flatMap((values) => [Math.min(...values), Math.max(...values)]);
  const scale = (SIZE - 2 * MARGIN) / Math.max(right - left, top - bottom);
  const at = (id: string): Point => [
    SIZE / 2 + scale * (places[id][0] - (left + right) / 2),
    SIZE / 2 - scale * (places[id][1] - (bottom + top) / 2),
  ];
  const radius = Math.min(4, 9 / Math.sqrt(xs.length));
  const reach = radius + 2.5;
  return (
    <svg class="thumbnail" viewBox={`0 0 ${SIZE} ${SIZE}`} aria-hidden="true">
      <path d={links.map((ends) => pathOf(ends.map(at))).join("")} stroke-width={0.5 + radius / 5} />
      {Object.keys(places).map((id) => (
        <circle key={id} cx={at(id)[0]} cy={at(id)[1]} r={radius} />
      ))}
      {sensors.map((id) => (
        <rect key={id} x={at(id)[0] - reach} y={at(id)[1] - reach} width={2 * reach} height={2 * reach} rx={2} />
      ))}
    </svg>
  );
}
