// What the command line says of an incident, and the files that it hands over.

import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { locate, openCase } from "../../lib/api.js";
import { fixture, headwater, locateJson, readText, scratchFile, scratchFolder } from "../support.js";

const NAME = `=</script><b>&'x`;
const folder = scratchFolder();
const [report, geojson, csv] = ["report.html", "map.geojson", "results.csv"].map((name) => join(folder, name));
const network = readText(fixture("village.inp")).replace("Tower 820 400", "").replaceAll("Green", NAME);
const inputs = [scratchFile("<i>.inp", network), fixture("village.csv")];
const result = locateJson(...inputs, "--affected", "--report", report, "--geojson", geojson, "--csv", csv);
const affected = Object.fromEntries(result.affected.map((node) => [node.id, node]));

test("--affected gives every node, and the start comes with or without it", () => {
  assert.deepEqual(Object.keys(affected).toSorted(), result.nodes.map(({ id }) => id).toSorted());
  assert.deepEqual([affected.Church.exposure, affected.Church.probability > 0.95], ["contaminated", true]);
  const [early, middle, late] = result.spill.start_s;
  assert.ok(early <= middle && middle <= late && middle < affected.Church.arrival_s);
  assert.deepEqual(locateJson(...inputs).spill, result.spill);
});

test("clean readings clear no node, in the text or in the files", () => {
  const [clean, page] = [
    scratchFile("clean.csv", "node,time_s,value\nChurch,0,0\nChurch,600,0\n"),
    join(folder, "clean.html"),
  ];
  const [map, table] = ["clean.geojson", "clean-results.csv"].map((name) => join(folder, name));
  const files = ["--report", page, "--geojson", map, "--csv", table];
  const { stdout } = headwater("locate", inputs[0], clean, "--affected", ...files);
  assert.match(stdout, /no spread to follow\. That does not clear any node/);
  assert.doesNotMatch(stdout + readText(page), /Clear of this spill|began/);

  const nodes = locateJson(inputs[0], clean, "--affected").affected;
  assert.deepEqual(
    nodes.map((node) => [node.probability, node.probability_ahead, node.exposure]),
    result.affected.map(() => [null, null, null]),
  );
  const { headwater: about, features } = JSON.parse(readText(map));
  assert.equal(about.finding, "clean");
  assert.ok(features.every(({ properties }) => (properties.reached ?? properties.exposure ?? null) === null));
  const [headings, ...rows] = readText(table)
    .trim()
    .split("\r\n")
    .map((row) => row.split(","));
  const first = headings.indexOf("reached");
  assert.deepEqual(new Set(rows.flatMap((row) => row.slice(first, first + 3))), new Set([""]));
});

test("nor do they in the library", async () => {
  const { case: source } = await openCase(readText(report));
  const sensors = [{ node: "Church", readings: "0000" }];
  const { spread } = await locate({ ...source, sensors }, { spread: true });
  assert.deepEqual(new Set([...spread.reached, ...spread.reached_ahead]), new Set([NaN]));
  assert.deepEqual(new Set(spread.exposure), new Set(["uncertain"]));
  assert.deepEqual([spread.is_followed, spread.now.clear, spread.ahead.clear], [false, 0, 0]);
});

test("a report reopens as its case, under any name, and its names are text", async () => {
  const page = readText(report);
  assert.ok(page.includes("=&lt;/script&gt;&lt;b&gt;&amp;'x") && page.includes("The file was village.csv."));
  assert.doesNotMatch(page, /<b>|<i>/);
  assert.equal(page.split("</script>").length, 2);
  assert.deepEqual(locateJson(scratchFile("attachment", page.replaceAll("\n", "\r\n"))).nodes, result.nodes);
  await assert.rejects(openCase(page.slice(0, -200)), /cut short or altered/);
  await assert.rejects(openCase(page.replace(/<script.*/, "")), /carries no case/);
});

test("a report of simulated readings does not say how an earlier file was read", async () => {
  const { case: read } = await openCase(readText(report));
  const remembered = { headings: ["a"], answers: [["threshold", "3"]] };
  const written = async (truth) => (await locate({ ...read, remembered, truth }, { files: ["report"] })).files.report;
  assert.match(await written([]), /The last file was read with: threshold 3/);
  assert.doesNotMatch(await written([{ node: "Mill", start: 1, length: 1 }]), /The last file/);
});

test("the GeoJSON has the model's own coordinates and links, with the same results", () => {
  const { description, features } = JSON.parse(readText(geojson));
  const of = (id) => features.find(({ properties }) => properties.id === id);
  assert.match(description, /model's own/);
  assert.equal(features.length, 14);
  assert.deepEqual(of(NAME).geometry, { type: "Point", coordinates: [550, 0] });
  assert.deepEqual(of("b").geometry.coordinates.flat(), [300, 0, 550, 0]);
  assert.deepEqual([of("Tower").geometry, of("g").geometry, of("Tower").properties.kind], [null, null, "tank"]);
  for (const { id, exposure, arrival_s: arrivalS } of result.affected) {
    const { properties } = of(id);
    assert.deepEqual(
      [properties.probability, properties.exposure, properties.arrival_s],
      [result.of[id], exposure, arrivalS],
    );
  }
});

test("the CSV's new columns follow the old, and a name is no formula", () => {
  const [headings, ...rows] = readText(csv)
    .trim()
    .split("\r\n")
    .map((row) => row.split(","));
  assert.equal(
    headings.slice(0, 9).join(),
    "node,probability,raw_belief,group,group_probability,method,converged,if_spill,reached",
  );
  assert.ok(rows.every((row) => row.length === headings.length));
  const row = rows.find(([id]) => id === `"'${NAME}"`);
  assert.equal(Number(row[headings.indexOf("arrival_s")]), affected[NAME].arrival_s);
});

test("a drawn case has a report too, and what cannot be done is refused", () => {
  const [drawn, page] = [fixture("v1/four-nodes.json"), join(folder, "drawn.html")];
  const { verdict } = locateJson(drawn, "--report", page);
  assert.ok(readText(page).includes(verdict));
  for (const [args, fault] of [
    [[drawn, "--affected"], /Only the dilution method/],
    [[page, "--report", page], /would be lost/],
    [[drawn, "--geojson", join(folder, "absent", "map")], /cannot write .*no such file/],
    [[...inputs, "--litres", "1"], /must be from 10 to 2000/],
  ]) {
    const { status, stderr } = headwater("locate", ...args);
    assert.equal(status, 2);
    assert.match(stderr, fault);
  }
});
