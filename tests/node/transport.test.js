// The dilution method's transport, against the real EPANET's quality runs.

import assert from "node:assert/strict";
import { test } from "node:test";
import { bundledNetwork, directFlows, readNetwork, simulate, spillFractions } from "../../lib/api.js";
import { fixture, needsShared, readText, shared } from "../support.js";

async function simulated(outline, spill, sensors, { steps = 288, stepS = 300 } = {}) {
  const watched = sensors.map((node) => ({ node, readings: "" }));
  const network = (await directFlows({ ...outline, step_s: stepS, sensors: watched })).case;
  const sensing = { detection_limit: 0.01, error_rate: 0, seed: 3 };
  return simulate(network, { spills: [spill], steps, sensing, epanet: { strength: 100, decay: 0, frozen: false } });
}

/** Requires each sensor's summed error to be under `most` of its summed concentration. Returns EPANET's shares. */
async function assertAgrees(outline, spill, sensors, { most = 0.05, ...record } = {}) {
  const source = await simulated(outline, spill, sensors, record);
  const stepS = source.step_s;
  const dose = { node: spill.node, startS: (spill.start - 1) * stepS, endS: (spill.start - 1 + spill.length) * stepS };
  const shares = source.sensors.map((sensor) => sensor.concentrations.map((value) => value / 100));
  for (const [at, expected] of shares.entries()) {
    const times = expected.map((_, step) => step * stepS);
    const found = await spillFractions(source, dose, sensors[at], times);
    const mass = expected.reduce((sum, value) => sum + value);
    const error = expected.reduce((sum, value, step) => sum + Math.abs(value - found[step]), 0) / mass;
    assert.ok(error < most, `${spill.node} to ${sensors[at]}: off by ${error} of ${mass}`);
  }
  return shares;
}

/** A model from its sections, each with its lines between commas. */
function model(sections) {
  const all = Object.entries({ OPTIONS: "Units LPS", TIMES: "Duration 24:00", ...sections });
  const text = all.map(([name, lines]) => `[${name}]\n${lines.replaceAll(", ", "\n")}\n`).join("");
  return readNetwork(`${text}[END]\n`, "").case;
}

/**
 * A well feeds a town past the node Main, and a tank takes up the difference: it fills for 3 hours, then drains for 3.
 * Far gets nine tenths of its water from a clean spring.
 */
function floating(sections) {
  return model({
    JUNCTIONS: "Well 0 -12 pumping, Main 0 0, Town 0 5, Far 0 10, Spring 0 -9",
    TANKS: "Tank 30 3 0.5 9 6 0",
    PIPES:
      "a Well Main 210 150 110, b Main Tank 170 150 110, c Main Town 330 150 110, d Town Far 90 80 110, e Spring Far 50 150 110",
    PATTERNS: "pumping 1 1 1 0 0 0",
    ...sections,
  });
}

/** Water enters a tank by one pipe and leaves by another, at rates that rise and fall out of step. */
function flowingThrough(sections) {
  return model({
    JUNCTIONS: "Well 0 -8 pumping, Inlet 0 0, Town 0 7 use",
    TANKS: "Tank 30 3 0.5 9 6 0",
    PIPES: "a Well Inlet 110 150 110, b Inlet Tank 170 150 110, c Tank Town 230 150 110",
    PATTERNS: "pumping 1.6 1.4 1.5 0.5 0.1 0.4, use 0.6 0.8 1 1.5 1.2",
    ...sections,
  });
}

test("the transport agrees with EPANET's quality runs, through pumps, tanks and reversals", async () => {
  const [net3, village] = [bundledNetwork("net3-1", ""), readNetwork(readText(fixture("village.inp")), "").case];
  const most = 0.08;
  await assertAgrees(net3, { node: "Lake", start: 20, length: 24 }, ["101", "35", "231", "1"], { most });
  await assertAgrees(net3, { node: "169", start: 24, length: 12 }, ["35", "253", "50", "2"], { most });
  const record = { most, stepS: 60, steps: 900 };
  await assertAgrees(village, { node: "Green", start: 10, length: 40 }, ["Church", "Tower"], record);
});

test("a pulse keeps its faint tail on a looped network too large to trace finely", needsShared, async () => {
  const outline = readNetwork(readText(shared("networks/KL.inp")), "").case;
  const source = await simulated(outline, { node: "581", start: 78, length: 20 }, ["1015"]);
  // The last four hours, every 20 s, need several times the parcels that a trace may keep.
  const times = Array.from({ length: 720 }, (_, at) => 240 * 300 + 20 * at);
  const found = await spillFractions(source, { node: "581", startS: 77 * 300, endS: 97 * 300 }, "1015", times);
  const expected = source.sensors[0].concentrations.slice(240).map((value) => value / 100);
  const ratios = expected.map((value, at) => found[15 * at] / value);
  assert.ok(Math.max(...expected) < 1e-3 && ratios.every((ratio) => ratio > 0.6 && ratio < 1.6), String(ratios));
});

for (const mixing of ["MIXED", "2COMP 0.25", "FIFO", "LIFO"]) {
  const MIXING = `Tank ${mixing}`;

  test(`a ${mixing} tank gives back what EPANET's does`, async () => {
    await assertAgrees(floating({ MIXING }), { node: "Well", start: 8, length: 20 }, ["Town", "Tank"]);
    await assertAgrees(flowingThrough({ MIXING }), { node: "Inlet", start: 14, length: 30 }, ["Town", "Tank"]);
  });

  test(`a ${mixing} tank that overflows holds no more than its volume curve allows`, async () => {
    // EPANET holds a FIFO tank that will overflow at its first volume, so that one starts full.
    const TANKS = `Tank 30 ${mixing === "FIFO" ? 3.5 : 3} 0.5 3.5 6 0 shape YES`;
    const spilling = { MIXING, TANKS, CURVES: "shape 0 0, shape 2 30, shape 5 120" };
    await assertAgrees(
      flowingThrough({ ...spilling, PATTERNS: "pumping 1.6 1.4 2.5, use 0.6 0.8 1 1.5" }),
      { node: "Inlet", start: 14, length: 30 },
      ["Town"],
    );
  });

  test(`water that comes back out of a ${mixing} tank is not dosed twice, even if it is then diluted`, async () => {
    const [, far] = await assertAgrees(floating({ MIXING }), { node: "Main", start: 8, length: 130 }, ["Town", "Far"]);
    assert.ok(Math.max(...far) < 0.11);
  });

  test(`a source at a ${mixing} tank doses what leaves it`, async () => {
    await assertAgrees(floating({ MIXING }), { node: "Tank", start: 20, length: 40 }, ["Town", "Far", "Tank"]);
  });
}

test("water that sloshes past the source is dosed once", async () => {
  const PIPES =
    "a Well Main 210 150 110, b Main Tank 2600 250 110, c Main Town 330 150 110, d Town Far 90 80 110, e Spring Far 50 150 110";
  for (const length of [20, 45, 150]) {
    await assertAgrees(floating({ PIPES }), { node: "Main", start: 8, length }, ["Town", "Far"]);
  }
});

test("water that a pump drives round a loop is dosed once", async () => {
  const loop = model({
    JUNCTIONS: "In 0 0, Top 0 0, Out 0 0, Far 0 20, Spring 0 -16",
    RESERVOIRS: "Lake 40",
    PIPES:
      "a Lake In 100 150 110, b Top Out 420 150 110, c Out In 640 150 110, d Out Far 70 100 110, e Spring Far 50 150 110",
    PUMPS: "p In Top HEAD lift",
    CURVES: "lift 12 4",
  });
  for (const length of [4, 60]) {
    await assertAgrees(loop, { node: "Top", start: 8, length }, ["Far"], { stepS: 120, steps: 300 });
  }
});

test("a pipe with a check valve takes as long as any other, from a reservoir", async () => {
  const line = model({ JUNCTIONS: "Town 0 5", RESERVOIRS: "Lake 40", PIPES: "a Lake Town 1100 150 110 0 CV" });
  const [town] = await assertAgrees(line, { node: "Lake", start: 3, length: 30 }, ["Town", "Lake"]);
  const travelS = (1100 * Math.PI * 0.075 ** 2) / 0.005;
  assert.equal(
    town.findIndex((share) => share > 0.5),
    Math.ceil((600 + travelS) / 300),
  );
});
