// Disturbed copies of a model, as EPANET itself reads and solves them.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { CountType, InitHydOption, LinkProperty, NodeProperty, Project, Workspace } from "epanet-js";
import { Drilling, Network, initSync } from "../../pkg/full/headwater.js";
import { needsShared, readText, root, shared } from "../support.js";

initSync({ module: readFileSync(join(root, "lib", "headwater.wasm")) });
const workspace = new Workspace();
await workspace.loadModule();
// epanet-js prints a bare code for each of EPANET's warnings.
console.warn = () => {};

const HOURS = 4;
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const deviation = (values) => Math.sqrt(mean(values.map((value) => value ** 2)) - mean(values) ** 2);

/** The IDs in EPANET's order, the links that start closed, and the demands on each of the first hours. */
function solved(text) {
  workspace.writeFile("model.inp", text);
  const project = new Project(workspace);
  project.open("model.inp", "model.rpt", "");
  const each = (kind, read) => Array.from({ length: project.getCount(kind) }, (_, at) => read(at + 1));
  const ids = [
    each(CountType.NodeCount, (at) => project.getNodeId(at)),
    each(CountType.LinkCount, (at) => project.getLinkId(at)),
  ];
  const closed = project.getLinkValues(LinkProperty.InitStatus).filter((status) => status === 0).length;
  const junctions = ids[0].length - project.getCount(CountType.TankCount);
  const demands = [];
  project.openH();
  project.initH(InitHydOption.NoSave);
  do if (project.runH() % 3600 === 0) demands.push(project.getNodeValues(NodeProperty.Demand).slice(0, junctions));
  while (demands.length < HOURS && project.nextH() > 0);
  project.closeH();
  project.close();
  return { ids, closed, demands: demands.flat() };
}

function modelAndCopies(text, trust, count) {
  const network = new Network(text);
  const outline = network.outline("").case;
  const json = JSON.stringify({ ...outline, solver: { trust } });
  const copy = (seed) => new Drilling(network, json, { sensors: [outline.nodes[0].id], seed }).copy(0);
  return [solved(network.epanetText()), Array.from({ length: count }, (_, seed) => solved(copy(seed)))];
}

function checkCopies(text, trust, scale, count) {
  const [model, copies] = modelAndCopies(text, trust, count);
  for (const copy of copies) assert.deepEqual(copy.ids, model.ids);
  const ratios = copies.flatMap(({ demands }) =>
    demands.flatMap((demand, at) => (model.demands[at] > 0 ? demand / model.demands[at] : [])),
  );
  const [bias, spread] = [mean(ratios) - 1, deviation(ratios.map(Math.log))];
  // Three standard errors, which come mostly from the city's error.
  assert.ok(Math.abs(bias) < (0.18 * scale) / Math.sqrt(count), `the demands are biased by ${bias}`);
  // The node's error, the hour's and the city's.
  assert.ok(Math.abs(spread / (scale * Math.hypot(0.2, 0.2, 0.05)) - 1) < 0.1, `the demands are off by ${spread}`);
  return copies.map(({ closed }) => closed - model.closed);
}

const net3 = readText(join(root, "www", "examples", "networks", "net3-1.inp"));

test("a copy keeps the model's order, and its demands are off by what was asked, without bias", () => {
  assert.deepEqual(new Set(checkCopies(net3, "usual", 1, 80)), new Set([0, 1]));
  assert.deepEqual(new Set(checkCopies(net3, "rough", 2, 30)), new Set([1]));
});

test("a copy of a model that is trusted as exact has its demands", () => {
  const [model, [copy]] = modelAndCopies(net3, "exact", 1);
  assert.equal(copy.closed, model.closed);
  model.demands.forEach((demand, at) => assert.ok(Math.abs(copy.demands[at] - demand) <= 1e-3 * Math.abs(demand)));
});

test("a pipe is not shut if the only other way round is closed", () => {
  const ring = `[JUNCTIONS]\nA 0 1\nB 0 1\n[RESERVOIRS]\nR 50\n[PIPES]\nin R A 99 99 99\non A B 99 99 99\n
    round R B 99 99 99\n[STATUS]\nround Closed\n[OPTIONS]\nUnits LPS\n[END]`;
  assert.deepEqual(
    modelAndCopies(ring, "rough", 5)[1].map(({ closed }) => closed),
    [1, 1, 1, 1, 1],
  );
});

for (const name of ["Net2.inp", "BWSN_Network_1.inp", "ky3.inp", "modena.inp"]) {
  test(`copies of ${name} are as far off as was asked`, needsShared, () => {
    checkCopies(readFileSync(shared(`networks/${name}`), "latin1"), "usual", 1, 20);
  });
}
