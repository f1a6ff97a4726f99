// When a spill began and how far it went, against the real EPANET's run of it at every node.

import assert from "node:assert/strict";
import { test } from "node:test";
import { bundledNetwork, directFlows, locate, readNetwork, simulate } from "../../lib/api.js";
import { fixture, readText, seededRandom } from "../support.js";

const [STEP_S, LIMIT, STEPS_AHEAD] = [300, 0.1, 144];

/** EPANET's record of every node, to twelve hours past `steps`, and the case that `watched` make of those steps. */
async function incident(outline, spill, watched, steps, strength = 100) {
  const sensors = outline.nodes.map(({ id }) => ({ node: id, readings: "" }));
  const whole = await simulate((await directFlows({ ...outline, step_s: STEP_S, sensors })).case, {
    spills: [spill],
    steps: steps + STEPS_AHEAD,
    sensing: { detection_limit: LIMIT, error_rate: 0, seed: 1 },
    epanet: { strength, decay: 0, frozen: false },
  });
  const soFar = ({ node, readings, concentrations }) => ({
    node,
    readings: readings.slice(0, steps),
    concentrations: concentrations.slice(0, steps),
  });
  const source = { ...whole, sensors: whole.sensors.filter(({ node }) => watched.includes(node)).map(soFar) };
  return { source, records: whole.sensors };
}

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const village = () => readNetwork(readText(fixture("village.inp")), "Village").case;

test("on Net3, the start, the classes, the forecast and the arrivals are EPANET's", async () => {
  const [outline, random, steps] = [await bundledNetwork("net3-1", ""), seededRandom(7_654_321), 120];
  const [starts, verdicts, lags, totals] = [[], [], [], []];
  while (starts.length < 4) {
    const node = outline.nodes[Math.floor(92 * random())].id;
    const spill = { node, start: 12 + Math.floor(60 * random()), length: 6 + Math.floor(40 * random()) };
    const { source, records } = await incident(outline, spill, ["15", "35", "151", "203", "239"], steps);
    if (!source.sensors.some(({ readings }) => readings.includes("111"))) continue;
    const { onset, spread } = await locate({ ...source, solver: { trust: "exact" } }, { spread: true });
    const [[early, , late], startS] = [onset.overall.start_s, (spill.start - 1) * STEP_S];
    starts.push(early <= startS && startS <= late);
    const firsts = records.map(({ readings }) => (readings.includes("1") ? readings.indexOf("1") : Infinity));
    firsts.forEach((first, at) => {
      verdicts.push([spread.reached[at], first < steps], [spread.reached_ahead[at], first < Infinity]);
      if (spread.reached_ahead[at] > 0.95) lags.push(Math.abs(spread.arrival_s[at][1] - first * STEP_S));
    });
    const served = firsts.reduce((sum, first, at) => sum + (first < steps ? spread.demand_lps[at] : 0), 0);
    totals.push(spread.now.demand_lps[0] <= served * 1.001 && served <= spread.now.demand_lps[2] * 1.001);
  }
  const chances = (wasReached) => verdicts.filter((each) => each[1] === wasReached).map(([chance]) => chance);
  assert.ok(mean(starts) >= 0.75 && mean(totals) >= 0.75, `${starts} ${totals}`);
  assert.ok(mean(chances(true).map((chance) => chance < 0.05)) < 0.02);
  assert.ok(mean(chances(true).map((chance) => chance > 0.95)) > 0.5);
  assert.ok(mean(chances(false).map((chance) => chance > 0.95)) < 0.02);
  assert.ok(mean(chances(false).map((chance) => chance < 0.05)) > 0.8);
  assert.ok(mean(lags.map((lag) => lag <= 3 * STEP_S)) > 0.8, String(lags));
});

for (const mixing of ["MIXED", "2COMP 0.2", "FIFO", "LIFO"]) {
  test(`what a ${mixing} tank gives back is forecast as EPANET has it`, async () => {
    // The tank fills for 3 hours and then drains for 3, so after the spill has passed Town it returns from there.
    const text = `[JUNCTIONS]\nWell 0 -12 pumping\nMain 0 0\nTown 0 6\n[TANKS]\nTank 30 1 0.2 9 6 0
      [PIPES]\na Well Main 210 150 110\nb Main Tank 170 150 110\nc Main Town 330 150 110
      [PATTERNS]\npumping 1 1 1 0 0 0\n[MIXING]\nTank ${mixing}\n[OPTIONS]\nUnits LPS\n[END]\n`;
    const spill = { node: "Well", start: 6, length: 15 };
    const { source, records } = await incident(readNetwork(text, "").case, spill, ["Well"], 34);
    const { timeline } = (await locate({ ...source, solver: { trust: "exact" } }, { spread: true })).spread;
    const [town, agreed] = [records[2].concentrations, { over: [], under: [] }];
    for (let column = 0; column < timeline.columns; column++) {
      const step = timeline.first_step + column * timeline.steps_per_column;
      const around = town.slice(Math.max(0, step - timeline.steps_per_column - 1), step + 2);
      const chance = timeline.contaminated[2 * timeline.columns + column];
      if (step >= 34 && Math.min(...around) > 20 * LIMIT) agreed.over.push(chance > 0.8);
      if (step >= 34 && Math.max(...around) < LIMIT / 20) agreed.under.push(chance < 0.2);
    }
    assert.ok(agreed.over.length >= 3 && agreed.under.length >= 3, JSON.stringify(agreed));
    assert.ok(mean([...agreed.over, ...agreed.under]) > 0.95, JSON.stringify(agreed));
  });
}

test("a spill that has stopped is told from one that has not, and people follow the demand", async () => {
  const solved = async (length, litres) => {
    const { source } = await incident(village(), { node: "Mill", start: 5, length }, ["Green"], 30);
    return locate({ ...source, litres_a_head: litres }, { spread: true });
  };
  const [stopped, running] = [await solved(6), await solved(100, 100)];
  assert.ok(stopped.onset.overall.still_running < 0.05 && running.onset.overall.still_running > 0.8);
  // By the file, School draws 3 L/s times a pattern whose mean is 7.7 / 6, and Mill a steady 1.
  const demandAt = (id) => running.spread.demand_lps[village().nodes.findIndex((node) => node.id === id)];
  assert.ok(Math.abs(demandAt("School") / 3.85 - 1) < 0.05 && Math.abs(demandAt("Mill") - 1) < 1e-3);
  const { demand_lps: demand, people } = running.spread.ahead;
  assert.ok(Math.abs(people[1] / ((demand[1] * 86_400) / 100) - 1) < 0.05);
});

test("an alarm that no spill explains leaves neither its node nor the next clear", async () => {
  const { source } = await incident(village(), { node: "Forge", start: 5, length: 20 }, ["Forge"], 30);
  const onlyForge = source.nodes.map((node) => ({ ...node, candidate: node.id === "Forge" }));
  const sensors = [...source.sensors, { node: "Mill", readings: `${"0".repeat(10)}1111${"0".repeat(16)}` }];
  const { spread } = await locate({ ...source, nodes: onlyForge, sensors }, { spread: true });
  const exposureAt = (id) => spread.exposure[source.nodes.findIndex((node) => node.id === id)];
  assert.deepEqual(["Spring", "Mill", "Green", "Forge"].map(exposureAt), [
    "clear",
    "uncertain",
    "uncertain",
    "contaminated",
  ]);
});
