// The dilution method, against spills that the real EPANET simulates.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { bundledNetwork, directFlows, locate, readNetwork, simulate, startSession } from "../../lib/api.js";
import { fixture, headwater, locateJson, needsShared, shared, withoutConcentrations } from "../support.js";

const NET3_SENSORS = ["15", "35", "231", "253", "123"];
/** Far quicker, for tests that are not about errors in the model. */
const IN_THE_MODEL = { trust: "exact" };

async function event({
  outline = bundledNetwork("net3-1", ""),
  sensors = NET3_SENSORS,
  spills,
  steps = 288,
  stepS = 300,
  errors = 0,
}) {
  const watched = sensors.map((node) => ({ node, readings: "" }));
  const network = (await directFlows({ ...outline, step_s: stepS, sensors: watched })).case;
  const sensing = { detection_limit: 0.1, error_rate: errors, seed: 3 };
  return simulate(network, { spills, steps, sensing, epanet: { strength: 100, decay: 0, frozen: false } });
}

async function solve(source, options) {
  // Other tests have the other cores.
  const located = await locate(source, { cores: 1, ...options });
  const of = (id) => located.posterior.probabilities[source.nodes.findIndex((node) => node.id === id)];
  return { ...located, of, set: located.posterior.credible_set.map((node) => source.nodes[node].id) };
}

test("it finds the place, start and length of a spill, through sensor errors", async () => {
  const source = withoutConcentrations(await event({ spills: [{ node: "119", start: 40, length: 12 }], errors: 0.01 }));
  const { set, review, posterior } = await solve(source);
  assert.equal(posterior.method, "dilution");
  assert.ok(set.includes("119") && set.length <= 10, String(set));
  const story = review.explanations.find(({ sources }) => source.nodes[sources[0]?.nodes[0]]?.id === "119");
  const { start, end } = story.sources[0].steps[0];
  assert.ok(Math.abs(start - 40) <= 1 && Math.abs(end - 52) <= 1, `${start} to ${end}`);
  assert.ok(review.explanations.some(({ sources }) => sources.length === 0));
});

test("stray false alarms are called sensor errors, until the sensors are trusted far more", async () => {
  const clean = withoutConcentrations(await event({ spills: [{ node: "119", start: 400, length: 1 }], errors: 0.004 }));
  const { posterior, review } = await solve(clean);
  assert.equal(posterior.verdict.finding, "no_source");
  assert.match(review.advice, /Raise η/);
  assert.notEqual(
    (await solve({ ...clean, fields: { ...clean.fields, eta: 60 } })).posterior.verdict.finding,
    "no_source",
  );
});

test("a second source is found when one cannot explain the readings, and λ prices it", async () => {
  const spills = [
    { node: "141", start: 100, length: 20 },
    { node: "229", start: 30, length: 20 },
  ];
  const source = withoutConcentrations(await event({ spills }));
  const sources = async (lambda) => {
    const { posterior, set } = await solve({ ...source, fields: { ...source.fields, lambda } });
    return [
      Math.round(posterior.raw.reduce((sum, value) => sum + (value || 0), 0)),
      spills.every(({ node }) => set.includes(node)),
    ];
  };
  assert.deepEqual(await sources(6), [2, true]);
  assert.ok((await sources(40))[0] < 2);
});

test("concentrations sharpen the answer, taken over several spills", async () => {
  const totals = { plain: 0, measured: 0 };
  // One spill may go either way, so many are needed.
  const nodes = "101 105 111 113 117 119 121 151 157 161 169 173 179 183 187 191 197 199 205 207";
  for (const node of nodes.split(" ")) {
    const source = { ...(await event({ spills: [{ node, start: 60, length: 8 }], steps: 200 })), solver: IN_THE_MODEL };
    totals.plain += (await solve(withoutConcentrations(source))).of(node);
    totals.measured += (await solve(source)).of(node);
  }
  assert.ok(totals.measured > 1.1 * totals.plain, JSON.stringify(totals));
});

test("a ruled-out node gets no probability", async () => {
  const source = await event({ spills: [{ node: "111", start: 60, length: 8 }] });
  const nodes = source.nodes.map((node) => ({ ...node, candidate: node.id !== "111" }));
  assert.equal((await solve({ ...source, nodes })).of("111"), 0);
});

test("moving the sliders gives just what solving afresh does", async () => {
  const source = await event({ spills: [{ node: "119", start: 40, length: 12 }] });
  const fields = { lambda: 2, gamma: 9, eta: 1.5, beta: 100 };
  const session = await startSession(source);
  session.advance(Infinity);
  const before = session.posterior();
  session.setFields(fields);
  assert.deepEqual(session.posterior(), (await locate({ ...source, fields })).posterior);
  assert.notDeepEqual(session.posterior().raw, before.raw);
  session.free();
});

test("the Water Security Toolkit's case study keeps node 163 and narrows to three nodes or fewer", needsShared, () => {
  const sets = [1, 2, 3].map(
    (cycle) => locateJson(shared("networks/Net3-wst.inp"), shared(`readings/wst-net3-cycle${cycle}.dat`)).credible_set,
  );
  assert.ok(sets.every((set) => set.includes("163") && set.length <= 25) && sets[2].length <= 3, JSON.stringify(sets));
});

test("told that the spill is still running, it is as narrow as the toolkit once there are samples", needsShared, () => {
  // The first alarm fits 25 nodes almost alike, one more than the toolkit lists.
  [25, 7, 3].forEach((toolkit, at) => {
    const files = [shared("networks/Net3-wst.inp"), shared(`readings/wst-net3-cycle${at + 1}.dat`)];
    const set = locateJson(...files, "--still-running").credible_set;
    assert.ok(set.includes("163") && set.length <= toolkit, String(set));
  });
});

test("the binary model warns that it ignores --still-running", () => {
  assert.match(headwater("locate", fixture("v1/four-nodes.json"), "--still-running").stderr, /has no effect/);
});

test("readings that show a spill's end overrule the word that it is still running", async () => {
  const source = withoutConcentrations(await event({ spills: [{ node: "119", start: 40, length: 12 }] }));
  const { set, review } = await solve({ ...source, solver: { still_running: true } });
  assert.ok(set.includes("119") && set.length <= 10, String(set));
  assert.ok(Math.abs(review.explanations[0].sources[0].steps[0].end - 52) <= 2, review.explanations[0].sentence);
});

test("the command line suggests different places for several crews", needsShared, () => {
  const files = [shared("networks/Net3-wst.inp"), shared("readings/wst-net3-cycle1.dat")];
  const { sampling } = locateJson(...files, "--crews", "3", "--sample-at", "9:30");
  assert.deepEqual([sampling.time_s, new Set(sampling.samples.map(({ node }) => node)).size], [34_200, 3]);
  assert.ok(sampling.samples.every(({ bits, positive }) => bits > 0.1 && bits <= 1 && positive > 0 && positive < 1));
  assert.ok(sampling.contaminated.find(({ id }) => id === "167").probability > 0.5);
  assert.match(headwater("locate", ...files, "--crews", "1", "--sample-at", "40:00").stderr, /Choose a time/);
  assert.match(
    headwater("locate", fixture("v1/four-nodes.json"), "--method", "dilution").stderr,
    /needs the flows of an EPANET network/,
  );
});

test("readings past a halt are left out, with a warning that says when", needsShared, async () => {
  const outline = readNetwork(readFileSync(shared("networks/BWSN_Network_2.inp")), "").case;
  const sensors = [{ node: outline.nodes[100].id, readings: "0".repeat(20) + "1111" + "0".repeat(8) }];
  const { review } = await locate(
    (await directFlows({ ...outline, step_s: 3600, sensors, solver: IN_THE_MODEL })).case,
  );
  assert.match(review.warnings.join(), /did not balance at 27:00.*Only the readings/);
});

test("pulses that no spill could make bring a warning, and a true spill's bring none", async () => {
  const real = withoutConcentrations(await event({ spills: [{ node: "119", start: 40, length: 12 }] }));
  const pulsing = ({ node }, at) => ({
    node,
    readings: Array.from({ length: 288 }, (_, step) => ((step + 13 * at) % (47 + 5 * at) < 8 ? 1 : 0)).join(""),
  });
  const warnings = async (sensors) =>
    (await solve({ ...real, sensors, solver: IN_THE_MODEL })).review.warnings.join(" ");
  assert.doesNotMatch(await warnings(real.sensors), /more than two sources/);
  assert.match(await warnings(real.sensors.map(pulsing)), /more than two sources/);
});
