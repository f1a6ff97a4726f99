// The command line's contract.

import assert from "node:assert/strict";
import { truncateSync } from "node:fs";
import { test } from "node:test";
import { openCase, toLink } from "../../lib/api.js";
import { fixture, headwater, locateJson, needsShared, readText, scratchFile, shared } from "../support.js";

const fourNodes = fixture("v1/four-nodes.json");
const village = [fixture("village.inp"), fixture("village.csv")];

test("the flags take the four-node example through A, B, C and false alarms", () => {
  const named = (gamma, eta) => {
    const { groups } = locateJson(fourNodes, "--lambda", "4", "--gamma", gamma, "--eta", eta);
    return groups.flatMap((group) => (group.probability > 0.5 ? group.nodes : [])).toSorted();
  };
  assert.deepEqual(
    [named("2", "8"), named("7", "8"), named("8", "5"), named("6", "2")],
    [["2"], ["1", "2"], ["1"], []],
  );
});

test("the JSON has every node, with null where no sensor can see it, and groups best first", () => {
  const result = locateJson(...village, "--method", "bp");
  assert.deepEqual([result.method, result.converged, result.sweeps > 0, result.solve_ms > 0], ["bp", true, true, true]);
  assert.deepEqual([result.nodes.length, result.of.Tower], [7, null]);
  assert.deepEqual(result.groups[0].nodes, ["Mill", "Green", "Spring"]);
  assert.ok(result.groups.every((group, at) => at === 0 || group.probability <= result.groups[at - 1].probability));
  assert.ok(Math.abs(locateJson(fourNodes, "--method", "exact", "--gamma", "2").of["2"] - 0.9435824) < 1e-6);
});

test("the exact method reports the bound on its error, and no other method does", () => {
  const { error_bound: bound, groups } = locateJson(...village, "--method", "exact");
  assert.ok(bound >= 0 && bound <= 0.001 && groups[0].nodes.includes("Green"), String(bound));
  assert.equal(locateJson(...village, "--method", "bp").error_bound, undefined);
});

test("a link gives the numbers of its case, as an argument or in a file", async () => {
  const link = `https://example.org/headwater/#${toLink((await openCase(readText(fourNodes))).case)}&node=2`;
  for (const source of [link, scratchFile("link.txt", `${link}\n`)])
    assert.deepEqual(locateJson(source).nodes, locateJson(fourNodes).nodes);
});

test("--step, --at, --start and --threshold are honoured", () => {
  const summary = headwater("locate", ...village, "--step", "120", "--at", "3:00", "--method", "bp").stdout;
  assert.match(summary, /At 3:00.*step of 2 min.*31 steps/s);
  const rows = readText(village[1])
    .trim()
    .split("\n")
    .slice(1)
    .map((row) => row.split(","));
  const logged = rows.map(
    ([node, time, bit]) =>
      `03/04/2025 6:${String(time / 60).padStart(2, "0")};${node};${bit === "1" ? "0,4" : "<0,01"}`,
  );
  const file = scratchFile("logger.csv", Buffer.from(`\ufeffTime;Site;Result\r\n${logged.join("\r\n")}`, "utf16le"));
  const flags = ["--method", "bp"];
  for (const [flag, value] of Object.entries({
    "--start": "2025-04-03 06:00",
    "--dates": "dmy",
    "--threshold": "0.1",
  })) {
    assert.match(headwater("locate", village[0], file, ...flags).stderr, new RegExp(`Give ${flag}`));
    flags.push(flag, value);
  }
  assert.deepEqual(locateJson(village[0], file, ...flags).nodes, locateJson(...village, "--method", "bp").nodes);
});

test("the Water Security Toolkit's files are read with their grab samples", needsShared, () => {
  const { stdout } = headwater("locate", shared("networks/Net3-wst.inp"), shared("readings/wst-net3-cycle3.dat"));
  assert.match(stdout, /10 sensors over 39 steps of 15 min, with 7 positive readings/);
});

test("bad input gives a message that names the cause, and exit status 2", () => {
  const huge = scratchFile("huge.inp", "");
  truncateSync(huge, 3e9);
  for (const [args, message] of [
    [[], /Give a command/],
    [["locate"], /takes a case file/],
    [["locate", "absent.json"], /Cannot read absent.json: no such file/],
    [["locate", fixture(".")], /Cannot read/],
    [["locate", huge, village[1]], /huge.inp: .*the limit is 50000000/],
    [["locate", village[0]], /needs readings/],
    [["locate", fourNodes, "--eta", "-1"], /--eta: "-1" is not/],
    [["locate", fourNodes, "--eta", "101"], /eta is 101/],
    [["locate", fourNodes, "--method", "guess"], /--method: "guess"/],
    [["locate", fourNodes, "--colour"], /--colour/],
    [["locate", fourNodes, "--at", "60"], /apply to an EPANET network/],
    [["locate", ...village, "--step", "0"], /step is 0/],
    [["locate", ...village, "--method", "exact", "--beta", "3"], /β is too low/],
    [["locate", "https://example.org/#case=1.abc"], /link is damaged/],
    [["locate", "#case=7.abc"], /newer version/],
    [
      ["locate", village[0], scratchFile("typo.csv", "node,time_s,value\nChruch,0,1")],
      /typo.csv: Line 2: .*nearest ID is "Church"/,
    ],
    [["serve", "--port", "http"], /--port must be/],
  ]) {
    const { status, stdout, stderr } = headwater(...args);
    assert.deepEqual([status, stdout], [2, ""], args.join(" "));
    assert.match(stderr, message);
    assert.doesNotMatch(stderr, /\n\s+at /);
  }
});

test("a name cannot send commands to the terminal", () => {
  const name = "\u001b]0;title\u0007\u009b2J\u202e";
  const file = scratchFile("escape.json", readText(fourNodes).replaceAll('"2"', JSON.stringify(name)));
  const outputs = [[file], [file, "--json"], [file, village[1]]].map((args) => headwater("locate", ...args));
  for (const { stdout, stderr } of outputs)
    assert.doesNotMatch((stdout + stderr).replaceAll("\n", ""), /[\p{Cc}\u202e]/u);
  assert.equal(JSON.parse(outputs[1].stdout).nodes[0].id, name);
});
