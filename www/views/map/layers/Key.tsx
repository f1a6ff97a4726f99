// What the map's colours and marks mean. It is drawn in SVG, so that an export keeps it.

import type { JSX } from "preact";
import { sensors } from "../../../state/document/document.js";
import { LEGEND_WIDTH, Legend } from "../../common/Legend.js";
import { colourOf } from "../../common/colour.js";
import { credibleSet, outlinedGroups } from "./Marks.js";
import type { Point } from "../geometry.js";
import { overlay } from "../overlay.js";
import { KEY_WIDTHS, type Scene, keyWidth } from "../scene.js";
import { isPlainDiagram, shading } from "../shading.js";

type Entry = [text: string, shape: JSX.Element];

function entriesFor(scene: Scene): Entry[] {
  const hasUnseen = !overlay.value.shading && scene.visible.some((node) => Number.isNaN(shading.value.values[node]));
  const entries: (Entry | false)[] = [
    credibleSet().length > 0 && ["the 95% set", <circle class="credible" cx={8} cy={-4} r={5} />],
    !scene.isDetailed &&
      sensors.value.length > 0 && ["sensor", <rect class="ring sensor" x={3} y={-9} width={10} height={10} rx={2} />],
    hasUnseen && ["no sensor sees it", <circle class="body unseen large" cx={8} cy={-4} r={5} />],
    outlinedGroups(scene).length > 0 && [
      "twins: look alike",
      <rect class="twins-key" y={-10} width={17} height={12} rx={6} />,
    ],
  ];
  return entries.filter((entry) => entry !== false);
}

export function Key({ scene, top }: { scene: Scene; top: number }): JSX.Element | null {
  const { title, classes, highest, isSources } = shading.value;
  if (isSources && (sensors.value.length === 0 || isPlainDiagram.value)) return null;
  const entries = classes ? [] : entriesFor(scene);
  const rows = keyWidth(scene) === KEY_WIDTHS.wide ? Math.min(2, entries.length) : entries.length;
  const place = (at: number): Point => [
    LEGEND_WIDTH + 19 + 112 * Math.floor(at / rows),
    24 + Math.min(17, 36 / (rows - 1)) * ((at % rows) - (rows - 1) / 2),
  ];
  const width = classes
    ? KEY_WIDTHS.narrow
    : entries.length > 0
      ? place(entries.length - 1)[0] + 138
      : LEGEND_WIDTH + 16;
  return (
    <g class="marks" transform={`translate(14 ${top + 6})`}>
      <rect class="backing" x={-8} y={-5} width={width} height={49} rx={6} />
      {classes ? <Classes title={title} classes={classes} /> : <Legend title={title} highest={highest} x={0} y={0} />}
      {entries.map(([text, shape], at) => (
        <g key={text} transform={`translate(${place(at)})`}>
          {shape}
          <text class="tick" x={23}>
            {text}
          </text>
        </g>
      ))}
    </g>
  );
}

function Classes({ title, classes }: { title: string; classes: { label: string; value: number }[] }): JSX.Element {
  return (
    <g class="legend">
      <text y={14} class="axis-title">
        {title}
      </text>
      {classes.map(({ label, value }, at) => (
        <g
          key={label}
          transform={`translate(${classes.slice(0, at).reduce((x, before) => x + 30 + 6.4 * before.label.length, 0)} 34)`}
        >
          <circle class="body" cx={7} cy={-4} r={3.5 + 3 * Math.sqrt(value)} fill={colourOf(value)} />
          <text class="tick" x={19}>
            {label}
          </text>
        </g>
      ))}
    </g>
  );
}
