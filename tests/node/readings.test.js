// Readings files as others export them, and the flags that answer questions about them.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { readNetwork, readReadings } from "../../lib/api.js";
import { fixture, headwater, locateJson, needsShared, readText, scratchFile, shared } from "../support.js";
import { DOUBTFUL, PLAIN, RECORD, STEP_S } from "./exports.js";
import { rowsXml, workbook } from "./workbook.js";

const network = fixture("village.inp");
const village = readNetwork(readText(network), "Village").case;
const rows = readText(fixture("village.csv"))
  .trim()
  .split("\n")
  .slice(1)
  .map((row) => row.split(","));
const csv = (header, row) => scratchFile("readings.csv", [header, ...rows.map(row)].join("\n"));
const answer = (file, ...flags) => locateJson(network, file, "--method", "bp", ...flags).nodes;
const expected = answer(fixture("village.csv"));

function refusal(file, ...flags) {
  const { status, stderr } = headwater("locate", network, file, ...flags);
  assert.equal(status, 2);
  return stderr;
}

test("one record reads back from every export, or is asked about", () => {
  const read = (name, text) =>
    readReadings(text, village, { threshold: 0.05, start: name.includes("zone") ? "2025-03-14 00:00Z" : "2025-03-14" })
      .case;
  for (const [name, text] of Object.entries(PLAIN)) {
    const { sensors, epanet, step_s: stepS } = read(name, text);
    const records = Object.fromEntries(sensors.map(({ node, readings }) => [node, readings]));
    assert.deepEqual([records, epanet.first_step_s, stepS], [RECORD, 6 * 3600, STEP_S], name);
  }
  for (const [name, text] of Object.entries(DOUBTFUL))
    assert.throws(() => read(name, text), { name: "InputError" }, name);
});

test("what may be no reading is named in a warning", () => {
  for (const [cell, warning] of [
    ["9999,", /"9999" on line 3 was used/],
    ["-999.9,", /missing.*"-999.9" on line 3/],
    ["0.5,N", /either side of the threshold.*"0.5" on line 3/],
    ["0.5,maybe", /qualifier is not known.*"maybe" on line 3/],
  ]) {
    const text = `site,time_s,result,detected\nMill,0,0.01,N\nMill,60,${cell}\nMill,120,0.3,Y`;
    assert.match(readReadings(text, village, { threshold: 0.05 }).warnings.join(), warning);
  }
});

test("each way to save the hamlet's spill has its expected outcome", needsShared, () => {
  const path = (file) => shared(`reading-cases/${file}`);
  const cases = readText(path("expected.tsv")).trim().split(/\r?\n/).slice(1);
  assert.ok(cases.length >= 27);
  // Many files share a reference, which is solved once.
  const runs = {};
  for (const [file, model, flags, reference, outcome] of cases.map((row) => row.split("\t"))) {
    const run = (name) =>
      (runs[[model, name, flags]] ??= headwater(
        "locate",
        path(model),
        path(name),
        "--json",
        ...flags.split(" ").filter(Boolean),
      ));
    const { status, stdout, stderr } = run(file);
    assert.ok(outcome.split(" or ").includes({ 0: "same", 2: "asks" }[status]), `${file}: ${stderr}`);
    if (status !== 0) continue;
    const found = new Map(JSON.parse(stdout).nodes.map(({ id, probability }) => [id, probability]));
    for (const { id, probability } of JSON.parse(run(reference).stdout).nodes)
      assert.ok(Math.abs(found.get(id) - probability) < 1e-6, `${file}: ${id}`);
  }
});

test("a question about columns gives the --columns to paste, and the choice is said", () => {
  const file = csv("node,time_s,dye,other", ([node, time, bit]) => [node, time, bit, 1 - bit]);
  const [, columns] = /Give --columns '(.+)'/.exec(refusal(file));
  assert.deepEqual(answer(file, "--columns", columns), expected);
  assert.notDeepEqual(answer(file, "--columns", "node=A,time=B,value=D"), expected);
  assert.match(headwater("locate", network, file, "--columns", columns).stdout, /value from "dye". Not used: "other"/);
});

test("--sites matches names to nodes", () => {
  const file = csv("site,time_s,value", ([node, time, bit]) => [`${node} Lane`, time, bit]);
  assert.match(refusal(file), /"Church Lane".*Give --sites/s);
  const matches = [...new Set(rows.map(([node]) => `${node} Lane,${node}`))].join("\n");
  for (const header of ["", "Messstelle,Knoten\n", "North zone\nsite,node,remarks\n"])
    assert.deepEqual(answer(file, "--sites", scratchFile("sites.csv", header + matches)), expected);
  assert.match(
    refusal(file, "--sites", scratchFile("sites.csv", "Church Lane,Chruch")),
    /sites.csv: Line 1: .*"Chruch"/,
  );
});

test("--baseline and --direction read a fall in chlorine", () => {
  const file = csv("node,time_s,value", ([node, time, bit]) => [node, time, bit === "1" ? 0.2 : 0.8]);
  for (const baseline of ["0.8", "auto"])
    assert.deepEqual(answer(file, "--threshold", "0.1", "--baseline", baseline, "--direction", "drop"), expected);
  assert.equal(
    locateJson(network, file, "--threshold", "0.1", "--baseline", "0.8", "--direction", "rise").finding,
    "clean",
  );
  assert.match(refusal(file, "--baseline", "usual"), /must be a number or auto/);
});

test("--sheet chooses among sheets, and is needed only if several hold readings", () => {
  const sheet = (body) => rowsXml([["node", "time_s", "value"], ...body]);
  const [Notes, March] = [rowsXml([["Taken by the night shift"]]), sheet(rows)];
  assert.deepEqual(answer(scratchFile("one.xlsx", workbook({ Notes, March }))), expected);
  const file = scratchFile(
    "two.xlsx",
    workbook({ Notes, February: sheet(rows.map(([node, time]) => [node, time, 0])), March }),
  );
  assert.match(refusal(file), /"February" or "March"\? Give --sheet/);
  assert.deepEqual(answer(file, "--sheet", "March"), expected);
  assert.ok(
    readReadings(readFileSync(fixture("village.xlsx")), village, { start: "2025-03-14", threshold: 0.05 }).case.sensors
      .length > 0,
  );
});

test("a workbook that is too large once unpacked is refused in bounded memory", () => {
  const cell = (column, row) => `<row r="${row}"><c r="${column}${row}"><v>1</v></c></row>`;
  const padding = Buffer.alloc(400e6, " ");
  const script = `
    import { readFileSync } from "node:fs";
    import { sheetNames } from ${JSON.stringify(import.meta.resolve("../../lib/api.js"))};
    const [before, began] = [process.memoryUsage.rss(), process.cpuUsage()];
    try { sheetNames(readFileSync(process.argv[1])); } catch ({ message }) {
      console.log(JSON.stringify({ message, bytes: process.memoryUsage.rss() - before, seconds: process.cpuUsage(began).user / 1e6 }));
    }`;
  for (const [name, content, cause] of [
    ["padded", workbook({ padding }), /once it is unpacked/],
    ["padded, and stating a small size", workbook({ padding }, 1000), /once it is unpacked|not an .xlsx/],
    ["one far-off cell", workbook({ far: cell("A", 1) + cell("XFD", 1_048_576) }), /rows in this sheet/],
    [
      "far-off columns",
      workbook({ far: Array.from({ length: 50_000 }, (_, at) => cell("XFD", at + 1)).join("") }),
      /once it is unpacked/,
    ],
  ]) {
    const args = ["--input-type=module", "--eval", script, scratchFile("large.xlsx", content)];
    // A wasm memory never shrinks, so what is held afterwards is the most that was held.
    const { message, bytes, seconds } = JSON.parse(spawnSync(process.execPath, args, { encoding: "utf8" }).stdout);
    assert.match(message, cause, name);
    assert.ok(bytes < 200e6 && seconds < 5, `${name}: ${bytes} bytes, ${seconds} s`);
  }
});
