// On real networks: no false all-clear, one answer told one way, and calls that do not disturb each other.

import assert from "node:assert/strict";
import { test } from "node:test";
import * as api from "../../lib/api.js";
import { fixture, headwater, locateJson, needsShared, readText, seededRandom, shared } from "../support.js";
import { withoutConcentrations } from "../support.js";

const village = () => api.readNetwork(readText(fixture("village.inp")), "").case;
const SENSING = { detection_limit: 0.1, error_rate: 0, seed: 1 };

async function watched(outline, nodes, stepS) {
  return (await api.directFlows({ ...outline, step_s: stepS, sensors: nodes.map((node) => ({ node, readings: "" })) }))
    .case;
}

test("the Water Security Toolkit's example is an alarm at 149, with 151 in a small set", needsShared, () => {
  const files = [shared("networks/Net3-wst.inp"), shared("readings/wst-net3-alarm.dat")];
  const { finding, alarms, credible_set: set, contamination, nodes } = locateJson(...files);
  assert.ok(["unconfirmed", "sources", "unclear"].includes(finding), finding);
  assert.deepEqual(alarms, [{ node: "149", since_s: 40_500, until_s: 42_300, ongoing: true }]);
  assert.ok(set.includes("151") && set.length <= 5, String(set));
  assert.ok(Math.abs(nodes.reduce((sum, node) => sum + node.probability, 0) - contamination) < 0.01);
  assert.match(headwater("locate", ...files).stdout, /alarm at sensor 149 since 11:15.*\nTo settle it/);
});

test("of the short alarms, only one old blip is called a sensor error, by any method", needsShared, () => {
  for (const method of ["dilution", "bp"]) {
    for (const name of ["blip", "dead_end", "first_reading", "fresh"]) {
      const files = [shared("reading-cases/hamlet.inp"), shared(`alarm-cases/${name}.csv`)];
      const { finding, verdict } = locateJson(...files, "--method", method);
      assert.equal(finding === "no_source", name === "blip", `${name} by ${method}: ${verdict}`);
    }
  }
});

test("over seeded spills cut short, the headline, ranking, 95% set and explanations agree", async () => {
  const network = await watched(api.bundledNetwork("net3-1", ""), ["15", "35", "231", "253", "123"], 900);
  const [random, findings] = [seededRandom(77), new Set()];
  for (let solved = 0; solved < 24;) {
    const spills = [
      { node: network.nodes[Math.floor(92 * random())].id, start: 2 + Math.floor(20 * random()), length: 12 },
    ];
    const epanet = { strength: 100, decay: 0, frozen: false };
    const whole = withoutConcentrations(await api.simulate(network, { spills, steps: 60, sensing: SENSING, epanet }));
    const onset = Math.min(...whole.sensors.map(({ readings }) => `${readings}1`.indexOf("1")));
    if (onset === 60) continue;
    const steps = onset + [0, 1, 3, 20][solved++ % 4];
    const sensors = whole.sensors.map(({ node, readings }) => ({ node, readings: readings.slice(0, steps) }));
    const { posterior, review } = await api.locate({ ...whole, sensors }, { cores: 1 });
    const { verdict, groups, ranking, credible_set: set } = posterior;
    const context = `${JSON.stringify(spills)} to step ${steps}: ${verdict.sentence}`;
    findings.add(verdict.finding);
    assert.equal(verdict.finding === "clean", steps === onset, context);
    if (verdict.finding === "clean") {
      assert.match(
        verdict.sentence,
        /^Nothing was detected at the 5 sensors by \d+:\d\d\. \d+ of the 97 nodes are unwatched/,
      );
      continue;
    }
    assert.notEqual(verdict.finding, "no_source", context);
    assert.equal(verdict.finding === "unconfirmed", posterior.contamination < 0.95, context);
    const leaders = groups[ranking[0]].nodes;
    assert.match(verdict.sentence, new RegExp(`(node|sensors:) ${whole.nodes[leaders[0]].id}\\b`), context);
    assert.ok(
      review.explanations[0].sources.some(({ nodes }) => leaders.includes(nodes[0])),
      context,
    );
    assert.deepEqual(
      new Set(ranking.flatMap((group) => groups[group].nodes).slice(0, set.length)),
      new Set(set),
      context,
    );
    assert.ok(set.reduce((sum, node) => sum + posterior.if_spill[node], 0) >= 0.9499, context);
  }
  assert.ok(findings.has("unconfirmed") && findings.size >= 3, [...findings].join());
});

test("a link carries a simulated spill's dosing, so that later readings are of the same spill", async () => {
  const simulation = {
    spills: [{ node: "Mill", start: 8, length: 9 }],
    steps: 61,
    sensing: SENSING,
    epanet: { strength: 3, decay: 20, frozen: true },
  };
  const [, expected] = (await api.simulate(await watched(village(), ["Church", "Forge"], 60), simulation)).sensors;
  const sent = await api.simulate(await watched(village(), ["Church"], 60), simulation);
  // The round trip through a coarse step rounds the spill's steps, but not its times.
  const opened = (await api.openLink(api.toLink(api.withStep(api.withStep(sent, 300), 60)))).case;
  assert.match(expected.readings, /1/);
  assert.deepEqual(await api.readSpill(opened, "Forge", 61), expected);
  await assert.rejects(api.readSpill({ ...opened, dosing: undefined }, "Forge", 61), /does not say how strong/);
});

test("calls on different networks that overlap give what they give in turn", async () => {
  const sources = [
    await watched(village(), ["Church"], 60),
    await watched(api.bundledNetwork("net3-1", ""), ["15"], 900),
    await watched(api.bundledNetwork("anytown-1", ""), ["9"], 300),
  ];
  const calls = sources.flatMap((source) => {
    const { node } = source.sensors[0];
    const alarmed = { ...source, sensors: [{ node, readings: "0000011100" }] };
    const epanet = { strength: 100, decay: 0, frozen: false };
    return [
      () => api.directFlows(source),
      () => api.directFlows({ ...source, epanet: { ...source.epanet, at_s: 60 } }, () => village()),
      () => api.openLink(api.toLink(source)),
      async () => (await api.locate(alarmed)).posterior,
      () => api.simulate(source, { spills: [{ node, start: 2, length: 2 }], steps: 8, sensing: SENSING, epanet }),
      () => api.spillFractions(source, { node, startS: 0, endS: 600 }, node, [300, 900]),
    ];
  });
  const inTurn = [];
  for (const call of calls) inTurn.push(await call());
  assert.deepEqual(await Promise.all(calls.map((call) => call())), inTurn);
});

test("a run that is stopped part way leaves none of EPANET's memory behind", async () => {
  const source = await watched(api.bundledNetwork("net3-1", ""), ["15"], 900);
  const stop = () => assert.fail("stopped");
  const stopMany = async () => {
    for (let run = 0; run < 600; run++)
      await assert.rejects(api.directFlows({ ...source, epanet: { ...source.epanet, at_s: 7 } }, stop));
  };
  // A leak shows as growth of EPANET's heap, which is the only thing here that calls this.
  await stopMany();
  const { grow } = WebAssembly.Memory.prototype;
  let growths = 0;
  WebAssembly.Memory.prototype.grow = function (pages) {
    growths++;
    return grow.call(this, pages);
  };
  await stopMany().finally(() => (WebAssembly.Memory.prototype.grow = grow));
  assert.equal(growths, 0);
});
