// Generates a water network of any size, as the text of an EPANET file.

import { seededRandom } from "../tests/support.js";

const BLOCK_M = 150;
/** Of the streets that the tree of mains leaves out, this share get a pipe, and so close a loop. */
const LOOPED = 0.35;
const SPEED_M_S = 0.6;
const NARROWEST_MM = 100;
/** Hourly, with a mean of 1. */
const DAY = [4, 4, 4, 4, 5, 8, 13, 16, 15, 12, 11, 11, 11, 10, 10, 10, 11, 13, 16, 15, 13, 10, 8, 6].map((x) => x / 10);

/** The streets of a square grid, split into a random tree that grows from the first corner, and the rest. */
function streets(side, random) {
  const [tree, rest, reached, frontier] = [[], [], new Set(), []];
  function reach(node) {
    reached.add(node);
    const [x, y] = [node % side, Math.floor(node / side)];
    const around = [x > 0 && node - 1, x < side - 1 && node + 1, y > 0 && node - side, y < side - 1 && node + side];
    for (const next of around) if (next !== false && !reached.has(next)) frontier.push([node, next]);
  }
  reach(0);
  while (frontier.length > 0) {
    const [street] = frontier.splice(Math.floor(random() * frontier.length), 1);
    if (reached.has(street[1])) rest.push(street);
    else reach(tree[tree.push(street) - 1][1]);
  }
  return { tree, rest };
}

/**
 * A town of `side`² junctions. The works at one corner supplies the day's mean demand, and a tank at the opposite one
 * takes up the difference, so the flows between them reverse twice a day. A steady town has no daily pattern.
 */
export function town(side, { seed = 1, isSteady = false } = {}) {
  const random = seededRandom(7919 * seed + side);
  const junctions = Array.from({ length: side ** 2 }, (_, at) => ({
    place: [at % side, Math.floor(at / side)].map((block) => Math.round(BLOCK_M * (block + 0.6 * random()))),
    demand: 0.05 + 0.6 * random() ** 2,
  }));
  const total = junctions.reduce((sum, { demand }) => sum + demand, 0);
  const { tree, rest } = streets(side, random);

  // Each main is sized for all that lies beyond it, in L/s. The tank counts as its largest flow.
  const last = junctions.length - 1;
  const beyond = junctions.map(({ demand }, at) => demand + (at === last ? 0.6 * total : 0));
  for (const [from, to] of tree.toReversed()) beyond[from] += beyond[to];
  const widthFor = (flow) => Math.max(NARROWEST_MM, 50 * Math.ceil(Math.sqrt((4e3 * flow) / Math.PI / SPEED_M_S) / 50));
  const pipe = ([from, to], width) => {
    const length = Math.hypot(...junctions[from].place.map((at, axis) => at - junctions[to].place[axis]));
    return `J${from} J${to} ${Math.round(length)} ${width} ${Math.round(100 + 30 * random())}`;
  };
  const pipes = [
    ...tree.map((street) => pipe(street, widthFor(beyond[street[1]]))),
    ...rest.filter(() => random() < LOOPED).map((street) => pipe(street, NARROWEST_MM)),
    `Works Outlet 50 ${widthFor(total)} 130`,
    `J${last} Tank 100 ${widthFor(total)} 130`,
  ];
  // Ten metres of the tank hold a day's water.
  const tankWidth = Math.sqrt((4 * total * 86.4) / 10 / Math.PI).toFixed(1);
  const far = BLOCK_M * (side + 0.5);
  const sections = {
    JUNCTIONS: [...junctions.map(({ demand }, at) => `J${at} 0 ${demand.toFixed(3)} day`), "Outlet 0 0"],
    RESERVOIRS: ["Works 160"],
    TANKS: [`Tank 60 5 0 10 ${tankWidth} 0`],
    PIPES: pipes.map((line, at) => `P${at} ${line}`),
    VALVES: [`Supply Outlet J0 ${widthFor(total)} FCV ${total.toFixed(2)}`],
    PATTERNS: [`day ${isSteady ? 1 : DAY.join(" ")}`],
    TIMES: ["Duration 24:00"],
    OPTIONS: ["Units LPS"],
    COORDINATES: [
      ...junctions.map(({ place }, at) => `J${at} ${place.join(" ")}`),
      `Works ${-BLOCK_M} ${-BLOCK_M}`,
      `Outlet ${-BLOCK_M / 2} ${-BLOCK_M / 2}`,
      `Tank ${far} ${far}`,
    ],
  };
  const text = Object.entries(sections).map(([name, lines]) => `[${name}]\n${lines.join("\n")}\n`);
  return `${text.join("")}[END]\n`;
}
