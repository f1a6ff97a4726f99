// Drills with real EPANET, and the flags that say how far a model is trusted.

import assert from "node:assert/strict";
import { test } from "node:test";
import { directFlows, drill, openCase, openLink, readNetwork, readReadings, toLink } from "../../lib/api.js";
import { fixture, headwater, locateJson, readText, scratchFile } from "../support.js";

const village = [fixture("village.inp"), fixture("village.csv")];
/** A and B feed the sensor's branch within minutes. No water goes from Off to it. */
const FORK = `[JUNCTIONS]\nA 0 0\nB 0 0.5\nOff 0 1\n[RESERVOIRS]\nR 50\n[PIPES]\na R A 50 100 130\nb A B 50 100 130
  off A Off 50 100 130\n[OPTIONS]\nUnits LPS\n[END]`;

test("just the spills upstream of a sensor are noticed, and they are found", async () => {
  const stages = new Set();
  const request = { sensors: ["B"], spills: 8, step_s: 900, progress: (stage) => stages.add(stage) };
  const report = await drill(readNetwork(FORK, "Fork").case, request);
  const upstream = report.trials.filter(({ spill }) => spill.node !== "Off");
  assert.ok(upstream.length > 0 && upstream.length < 8);
  assert.deepEqual(
    report.trials.filter((trial) => trial.noticed),
    upstream,
  );
  assert.deepEqual([report.noticed, report.covered], [upstream.length / 8, 1]);
  assert.ok(report.rank <= 3 && report.set_size <= 3);
  assert.ok(stages.has("Spill 8 of 8"));
});

test("a spill is a mass rate, so enough water hides it", async () => {
  // 1 g/min in 100 L/s is 0.17 mg/L. EPANET's answer is checked against that division.
  const source = { ...readNetwork(FORK.replace("B 0 0.5", "B 0 100"), "Main").case, detection_limit: 3 };
  const { trials } = await drill({ ...source, solver: { trust: "exact" } }, { sensors: ["B"], spills: 12 });
  const upstream = trials.filter(({ spill }) => spill.node !== "Off");
  const peak = ({ spill }) => Math.max(...spill.grams_per_min) / 6;
  const [weak, strong] = [upstream.filter((trial) => peak(trial) < 2), upstream.filter((trial) => peak(trial) > 5)];
  assert.ok(weak.length > 0 && weak.every((trial) => !trial.noticed));
  assert.ok(strong.length > 0 && strong.every((trial) => trial.noticed));
});

test("a monitor reads throughout, though it has only a sample so far", async () => {
  const sensors = [{ node: "B", readings: `0${"?".repeat(47)}` }];
  const source = { ...readNetwork(FORK, "Fork").case, step_s: 900, sensors };
  const noticed = async (monitors) => (await drill({ ...source, monitors }, { spills: 4 })).noticed;
  assert.equal(await noticed([]), 0);
  assert.ok((await noticed(["B"])) > 0);
});

test("a drill can be aborted", async () => {
  const stop = new AbortController();
  const progress = (stage) => stage.startsWith("Spill 2") && stop.abort();
  const request = { sensors: ["B"], spills: 1000, progress, signal: stop.signal };
  await assert.rejects(drill(readNetwork(FORK, "Fork").case, request), { name: "AbortError" });
});

test("the command takes its record from the readings, and its spills from the seed", () => {
  const run = (...flags) => headwater("drill", ...village, "--spills", "3", ...flags).stdout;
  const report = JSON.parse(run("--json"));
  for (const key of ["rank", "covered", "set_size", "noticed"]) assert.equal(typeof report[key], "number", key);
  assert.deepEqual(report.sensors.toSorted(), ["Church", "School"]);
  assert.match(report.assumptions[0], /every 1 min for 1 h/);
  assert.ok(run().startsWith(report.summary.join("\n")));
  const other = JSON.parse(run("--json", "--seed=2", "--trust", "rough", "--sensors", "Forge, Church"));
  assert.deepEqual([other.trust, other.sensors], ["rough", ["Forge", "Church"]]);
  assert.notDeepEqual(other.trials[0].spill, report.trials[0].spill);
});

test("a bad request gets a message", () => {
  for (const [args, message] of [
    [[village[0]], /needs sensors.*--sensors/],
    [[village[0], "--sensors", "Chruch"], /no node "Chruch".*"Church"/],
    [[village[0], "--sensors", "--json"], /--sensors needs a value/],
    [[...village, "--spills", "0"], /from 1 to 1000 spills/],
    [[...village, "--spills", "-2"], /not a whole number/],
    [[...village, "--trust", "much"], /exact, usual, rough/],
    [[...village, "--method", "bp"], /not for a drill/],
    [[fixture("v1/four-nodes.json")], /was drawn/],
    [[], /drill takes/],
  ]) {
    const { status, stderr } = headwater("drill", ...args);
    assert.match(stderr, message);
    assert.equal(status, 2);
  }
});

test("links and case files keep the trust and the seed, and the flags set the same", async () => {
  const read = readReadings(readText(village[1]), readNetwork(readText(village[0]), "Village").case);
  const source = { ...(await directFlows(read.case)).case, solver: { trust: "rough", seed: 7 } };
  assert.deepEqual((await openLink(toLink(source))).case.solver, source.solver);
  assert.deepEqual((await openCase(JSON.stringify(source))).case.solver, source.solver);
  const file = scratchFile("rough.json", JSON.stringify(source));
  const saved = locateJson(file).of;
  assert.deepEqual(locateJson(...village, "--trust", "rough", "--seed", "7").of, saved);
  assert.notDeepEqual(locateJson(file, "--trust", "exact").of, saved);
  assert.notDeepEqual(locateJson(file, "--seed", "8").of, saved);
  assert.match(locateJson(file, "--method", "bp", "--seed", "8").stderr, /--seed has no effect/);
});
