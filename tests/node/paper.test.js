// The paper's experiments: from the reference readings, and from readings that Headwater simulates itself.

import assert from "node:assert/strict";
import { test } from "node:test";
import { bundledNetwork, directFlows, locate, readNetwork, readReadings, simulate } from "../../lib/api.js";
import { locateJson, needsShared, readText, shared } from "../support.js";

const anytown = () => bundledNetwork("anytown-1", "Anytown");
const modena = () => readNetwork(readText(shared("networks/modena.inp")), "Modena").case;

const ANYTOWN = {
  network: anytown,
  inp: "Anytown.inp",
  csv: "anytown-epanet.csv",
  sensor: "9",
  source: "1",
  length: 5,
  steps: 2400,
  limit: 0.001,
};
const MODENA = { network: modena, inp: "modena.inp", sensor: "28", source: "19", steps: 240, eta: 4 };
const ROWS = [
  { ...ANYTOWN, eta: 2, first: ["1", "20"], together: 1, sources: 1 },
  { ...ANYTOWN, eta: 8, first: ["1", "20"], together: 1, sources: 2 },
  {
    ...MODENA,
    csv: "modena-limit-0.1.csv",
    length: 1,
    limit: 0.1,
    first: ["11", "18", "19", "211", "212", "253"],
    together: 0.99,
    sources: 1,
  },
  { ...MODENA, csv: "modena-limit-1.csv", length: 3, limit: 1, first: ["10"], together: 1, sources: 1 },
];

function assertRow(row, converged, groups) {
  assert.ok(converged);
  assert.deepEqual(groups[0].nodes, row.first);
  assert.ok(Math.abs(groups[0].probability - row.together) < 0.006, String(groups[0].probability));
  assert.equal(groups.filter((group) => group.probability > 0.9).length, row.sources);
}

async function simulated(network, { sensor, source, length, steps, limit, start = 11 }) {
  const directed = await directFlows({ ...network, method: "bp", sensors: [{ node: sensor, readings: "" }] });
  return simulate(directed.case, {
    spills: [{ node: source, start, length }],
    steps,
    sensing: { detection_limit: limit ?? 0, error_rate: 0, seed: 1 },
    epanet: limit && { strength: 100, decay: 0, frozen: true },
  });
}

async function solve(source, fields) {
  const { posterior, review } = await locate({ ...source, fields: { ...source.fields, ...fields } });
  const groups = posterior.groups.map((group) => ({
    ...group,
    nodes: group.nodes.map((node) => source.nodes[node].id),
  }));
  return { posterior, review, groups };
}

for (const row of ROWS) {
  test(`${row.csv} at η = ${row.eta}, on the command line`, needsShared, () => {
    const flags = ["--method", "bp", "--lambda", "6", "--gamma", "6", "--eta", String(row.eta)];
    const result = locateJson(shared(`networks/${row.inp}`), shared(`readings/${row.csv}`), ...flags);
    assertRow(row, result.converged, result.groups);
  });

  test(`${row.csv} at η = ${row.eta}, from our own simulation`, needsShared, async () => {
    const source = await simulated(row.network(), row);
    const reference = readReadings(readText(shared(`readings/${row.csv}`)), source).case;
    assert.equal(source.sensors[0].readings, reference.sensors[0].readings);
    const { posterior, groups } = await solve(source, { eta: row.eta });
    assertRow(row, posterior.converged, groups);
  });
}

test("noise-free Anytown, from the bundled network: the place, the minutes and the nodes in view", async () => {
  const source = await simulated(anytown(), { ...ANYTOWN, start: 1, limit: undefined });
  const { posterior, review, groups } = await solve(source, { lambda: 4, gamma: 4, eta: 100 });
  assertRow({ first: ["1", "20"], together: 1, sources: 1 }, posterior.converged, groups);
  assert.deepEqual(review.explanations[0].sources[0].steps, [{ start: 1, end: 6 }]);
  // The paper's 16, the pump's outlet, and the two tanks' risers.
  assert.equal(posterior.probabilities.filter((value) => !Number.isNaN(value)).length, 19);
});

test("on Modena a low γ hides the source behind the long clean record, and the advice says so", needsShared, () => {
  const { verdict, stderr } = locateJson(
    shared("networks/modena.inp"),
    shared("readings/modena-limit-0.1.csv"),
    "--method",
    "bp",
    "--gamma",
    "3",
  );
  // No pulse lasts three readings, so none stands as an alarm once the model has dismissed it.
  assert.match(verdict, /^Probably a sensor error: 8 stray positives at sensor 28 .* ignores dilution/);
  assert.match(stderr, /clean record is long.*Raise γ/);
});
