// Writes the outlines of the bundled networks, for the gallery's thumbnails. Run it after adding a network.

import { readFileSync, readdirSync, writeFileSync } from "node:fs";

const FOLDER = new URL("../www/examples/networks/", import.meta.url);
/** Finer than a thumbnail's pixels. */
const GRID = 500;

function sketch(text) {
  const rows = (section) =>
    (text.split(`[${section}]`)[1] ?? "")
      .split(/^\[/m)[0]
      .split("\n")
      .map((line) => line.split(";")[0].trim().split(/\s+/))
      .filter((cells) => cells.length >= 3);
  const nodes = rows("COORDINATES");
  const axes = [1, 2].map((axis) => nodes.map((cells) => Number(cells[axis])));
  const span = Math.max(...axes.map((values) => Math.max(...values) - Math.min(...values)));
  const [xs, ys] = axes.map((values) => values.map((at) => Math.round((GRID * (at - Math.min(...values))) / span)));
  return {
    places: Object.fromEntries(nodes.map(([id], at) => [id, [xs[at], ys[at]]])),
    links: ["PIPES", "PUMPS", "VALVES"].flatMap(rows).map(([, from, to]) => [from, to]),
  };
}

const entries = readdirSync(FOLDER)
  .filter((name) => name.endsWith(".inp"))
  .map((name) => `  "${name.slice(0, -4)}": ${JSON.stringify(sketch(readFileSync(new URL(name, FOLDER), "utf8")))},\n`);
writeFileSync(
  new URL("sketches.ts", FOLDER),
  `// The bundled networks in outline. Written by scripts/sketches.mjs.\n\n// prettier-ignore\nexport const SKETCHES = {\n${entries.join("")}};\n`,
);
