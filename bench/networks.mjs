// The networks that are measured: bundled, generated, or from the folder that `--networks` names.

import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { bundledNetwork, directFlows, locate, readNetwork } from "../lib/api.js";
import { fail } from "../scripts/shell.mjs";
import { town } from "./town.mjs";

/** The parts and flags that a script was given. Every script takes `--networks FOLDER`. */
export function readArguments(known, usual, flags = {}) {
  const options = { networks: { type: "string" }, ...flags };
  let parsed;
  try {
    parsed = parseArgs({ options, allowPositionals: true });
  } catch (error) {
    fail(error.message);
  }
  const { values, positionals } = parsed;
  if (positionals.some((part) => !known.includes(part))) fail(`The parts are ${known.join(", ")}.`);
  // npm runs a script in the package's folder, wherever it was called from.
  const folder = values.networks && resolve(process.env.INIT_CWD ?? ".", values.networks);
  if (folder && (!existsSync(folder) || networkFiles(folder).length === 0)) fail(`There is no .inp file in ${folder}.`);
  return { ...values, folder, parts: positionals.length > 0 ? positionals : usual };
}

export function networkFiles(folder) {
  return readdirSync(folder)
    .filter((file) => /\.inp$/i.test(file))
    .toSorted();
}

export function fromFolder(folder, file) {
  return { ...readNetwork(readFileSync(join(folder, file)), "").case, title: file.slice(0, -".inp".length) };
}

export function bundled(title) {
  return { ...bundledNetwork(`${title.toLowerCase()}-1`, ""), title };
}

export function generated(side, options) {
  const outline = readNetwork(town(side, options), "").case;
  return { ...outline, title: `Town of ${outline.nodes.length}` };
}

/** A public network if the folder has it, and otherwise a generated one of about its size. */
export function publicOr(folder, file, side) {
  return folder && existsSync(join(folder, file)) ? fromFolder(folder, file) : generated(side);
}

/** The network with its flows, and a seeded sample of its nodes, each with those that it can see in steady flows. */
export async function sampleViews(outline, count, random) {
  const network = (await directFlows({ ...outline, step_s: 300, method: "bp" })).case;
  const pick = () => network.nodes[Math.floor(random() * network.nodes.length)].id;
  const views = [];
  for (const node of new Set(Array.from({ length: count }, pick))) {
    const { posterior } = await locate({ ...network, sensors: [{ node, readings: "0" }], solver: { max_sweeps: 1 } });
    views.push({ node, seen: network.nodes.filter((_, at) => posterior.raw[at] >= 0) });
  }
  return { network, views };
}

/** Of 40 random nodes, one at a time, those that see the most that the others do not. */
export async function spreadSensors(outline, count, random) {
  const { views } = await sampleViews(outline, 40, random);
  const [sensors, watched] = [[], new Set()];
  const gain = ({ seen }) => seen.filter((node) => !watched.has(node)).length;
  while (sensors.length < count && views.length > 0) {
    views.sort((first, second) => gain(second) - gain(first));
    const { node, seen } = views.shift();
    sensors.push(node);
    for (const each of seen) watched.add(each);
  }
  return sensors;
}
