// Placing sensors in EPANET's flows, on networks whose answers can be worked out by hand, and by the command line.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { place, readNetwork } from "../../lib/api.js";
import { fixture, headwater, needsShared, scratchFile, shared } from "../support.js";

/** Pipes of 100 mm, as [from, to, metres], fed from R. Demands are in L/s. */
function inp(demands, pipes) {
  const junctions = Object.entries(demands).map(([id, demand]) => `${id} 0 ${demand}`);
  const links = pipes.map(([from, to, length], at) => `p${at} ${from} ${to} ${length} 100 130`);
  return ["[JUNCTIONS]", ...junctions, "[RESERVOIRS]\nR 300\n[PIPES]", ...links, "[OPTIONS]\nUnits LPS\n[END]"].join(
    "\n",
  );
}
const network = (...parts) => readNetwork(inp(...parts), "Test").case;
/** 7.854 L/s goes at 1 m/s, so each of these pipes takes an hour. */
const LINE = [{ A: 0, B: 0, C: 7.854 }, ["RA", "AB", "BC"].map((ends) => [...ends, 3600])];

test("detection times are the travel times, and an unnoticed spill counts as the horizon", async () => {
  const steady = { ...network(...LINE), solver: { trust: "exact" } };
  const { sensors, after, horizon, nodes } = await place(steady, { sensors: 1, goal: "detect", bar: ["C"] });
  assert.deepEqual([sensors, after[0].noticed], [["B"], 0.75]);
  assert.ok(Math.abs(after[0].mean_time - (7200 + 3600 + 0 + horizon) / 4) < 200, String(after[0].mean_time));
  assert.deepEqual(Object.fromEntries(nodes.map(({ id, noticed }) => [id, noticed])), { A: 1, B: 1, C: 0, R: 1 });
});

test("one sensor cannot part a line, and the second goes in its middle", async () => {
  const { sensors, before, after } = await place(network(...LINE), { sensors: 1, keep: ["C"] });
  assert.deepEqual(sensors, ["A"]);
  assert.ok(Math.abs(before.bits - 2) < 0.1 && Math.abs(after[0].bits - 1) < 0.1, `${before.bits} ${after[0].bits}`);
});

test("a difference of timing counts only if it outlasts the model's errors", async () => {
  // Both U and V feed both sensors, each one of them sooner, by `detour` metres.
  const suspects = async (detour, trust) => {
    const pipes = [["R", "U", 10], ["R", "V", 10], ["U", "X", 3000], ["V", "Y", 3000], ["U", "Y", 3000 + detour], ["V", "X", 3000 + detour]]; // prettier-ignore
    const source = { ...network({ U: 0, V: 0, X: 8, Y: 8 }, pipes), solver: { trust } };
    source.nodes.find(({ id }) => id === "R").candidate = false;
    const { nodes } = await place(source, { sensors: 1, keep: ["X"], bar: ["R", "U", "V"] });
    return nodes.find(({ id }) => id === "U").suspects;
  };
  const [slight, exact, rough, wide] = [
    await suspects(30, "usual"),
    await suspects(400, "exact"),
    await suspects(400, "rough"),
    await suspects(3000, "usual"),
  ];
  assert.ok(slight > 1.8 && exact < 1.1 && rough > 1.3 && wide < 1.1, String([slight, exact, rough, wide]));
});

test("a flow that a change of demand would turn is relied on only in an exact model", async () => {
  // B draws a little more than A, so in the model some of A's water crosses to it.
  const loop = network({ A: 5, B: 5.5 }, [["R", "A", 500], ["R", "B", 500], ["A", "B", 10]]); // prettier-ignore
  const noticed = async (trust) => {
    const placing = (seed) => place({ ...loop, solver: { trust, seed } }, { sensors: 1, bar: ["R", "A"] });
    const placements = await Promise.all([0, 1, 2, 3].map(placing));
    return placements.reduce((sum, { nodes }) => sum + nodes.find(({ id }) => id === "A").noticed, 0) / 4;
  };
  const [exact, usual] = [await noticed("exact"), await noticed("usual")];
  assert.ok(exact === 1 && usual > 0.4 && usual < 0.95, String([exact, usual]));
});

test("sensors too close to time still part their nodes, and a lone source is watched", async () => {
  const ids = Array.from({ length: 12 }, (_, at) => `J${at}`);
  const demands = Object.fromEntries(ids.map((id) => [id, id === "J11" ? 8 : 0]));
  const short = network(demands, ids.map((id, at) => [ids[at - 1] ?? "R", id, 20])); // prettier-ignore
  const { after } = await place(short, { sensors: 13 });
  assert.ok(after.at(-1).bits < 0.1, String(after.at(-1).bits));
  const line = network(...LINE);
  const lone = { ...line, nodes: line.nodes.map((node) => ({ ...node, candidate: node.id === "B" })) };
  assert.deepEqual((await place(lone, { sensors: 1 })).sensors, ["B"]);
});

test("a model too fragile to disturb is used as it is, with a warning and a remedy", needsShared, async () => {
  const source = readNetwork(readFileSync(shared("networks/Richmond_standard.inp")), "").case;
  const { warnings, assumptions } = await place(source, { sensors: 1, goal: "detect" });
  assert.match(warnings.join(), /failed with disturbed demands.*Unbalanced Continue/);
  assert.match(assumptions[0], /in the model's own flows/);
});

test("a large network is shortlisted, and its outlets are still found", async () => {
  const ids = ["a", "b", "c"].flatMap((branch) => Array.from({ length: 140 }, (_, at) => [branch, at]));
  const demands = Object.fromEntries(ids.map(([branch, at]) => [branch + at, at === 139 ? 5 : 0]));
  const pipes = ids.map(([branch, at]) => [at === 0 ? "R" : branch + (at - 1), branch + at, 5]);
  const { sensors, after, nodes, assumptions } = await place(network(demands, pipes), { sensors: 3, goal: "detect" });
  assert.deepEqual([sensors.toSorted(), after[2].noticed], [["a139", "b139", "c139"], 1]);
  assert.ok(Math.abs(2 ** after[2].bits / 140 - 1) < 0.1 && nodes.every(({ noticed }) => noticed === 1));
  assert.match(assumptions.at(-1), /Of the 421 places/);
});

test("monitors are kept and grab samples are not, and the work can be aborted", async () => {
  const sensors = [
    { node: "A", readings: "000000" },
    { node: "C", readings: "??1???" },
  ];
  const source = { ...network(...LINE), sensors };
  const added = await place(source, { sensors: 1, goal: "detect" });
  const instead = await place(source, { sensors: 1, keep: [] });
  assert.deepEqual([added.kept, added.sensors, added.existing, instead.existing], [["A"], ["C"], null, added.before]);
  assert.deepEqual((await place({ ...source, monitors: ["C"] }, { sensors: 1 })).kept, ["A", "C"]);
  const stop = new AbortController();
  await assert.rejects(place(source, { sensors: 1, signal: stop.signal, progress: () => stop.abort() }), /abort/);
  await assert.rejects(place(source, { sensors: 1.5 }), /whole number/);
});

test("the command line prints the places, and says why it cannot", () => {
  const line = scratchFile("line.inp", inp(...LINE));
  const { sensors, kept } = JSON.parse(headwater("place", line, "--sensors=1", "--keep", "C", "--json").stdout);
  assert.deepEqual([sensors, kept], [["A"], ["C"]]);
  assert.match(headwater("place", fixture("v1/four-nodes.json"), "--sensors", "1").stdout, /^\+ 3 +100% /m);
  assert.match(
    headwater("place", line, "--sensors=1", "--trust=rough").stdout,
    /drill with --sensors \w --trust rough/,
  );
  for (const [args, message] of [
    [[line], /--sensors N/],
    [[line, "--sensors", "A,B"], /not a whole number/],
    [[line, "--sensors", "5"], /no room for 5 new sensors: the network has 4 nodes/],
    [[line, "--sensors", "1", "--bar", "a"], /no node "a". The nearest ID is "A"/],
    [[scratchFile("still.inp", inp({ ...LINE[0], C: 0 }, LINE[1])), "--sensors", "1"], /No water flows/],
  ]) {
    const { status, stderr } = headwater("place", ...args);
    assert.equal(status, 2);
    assert.match(stderr, message);
  }
});
