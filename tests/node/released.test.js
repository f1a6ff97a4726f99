// Programs written against the first release's package, flags and JSON. Never edit these: add to them.

import assert from "node:assert/strict";
import { test } from "node:test";
import { fixture, headwater, locateJson, readText, scratchFile } from "../support.js";
import { assertFirstProgramRuns, linkedProject } from "./consumer.js";

const village = [fixture("village.inp"), fixture("village.csv")];

/** Requires every key of `shape`, with a value of the type named. A list's first item stands for it. */
function assertShape(value, shape, path = "json") {
  if (typeof shape === "string") return assert.equal(typeof value, shape, path);
  assert.equal(Array.isArray(value), Array.isArray(shape), path);
  for (const key of Object.keys(shape)) assertShape(value[key], shape[key], `${path}.${key}`);
}

const ANSWER = {
  method: "string",
  converged: "boolean",
  sweeps: "number",
  solve_ms: "number",
  verdict: "string",
  nodes: [{ id: "string", probability: "number", raw: "number" }],
  groups: [{ nodes: ["string"], probability: "number" }],
  explanations: [
    {
      sentence: "string",
      cost: "number",
      sources: [{ nodes: ["string"], steps: [{ start: "number", end: "number" }] }],
    },
  ],
};

test("a TypeScript program compiles against the package's types, and runs", () => {
  assertFirstProgramRuns(linkedProject());
});

test("the binary methods take their flags, and give their JSON", () => {
  const flags = "--lambda 4 --gamma 2 --eta 8 --beta 100 --look-back 6".split(" ");
  for (const method of ["bp", "exact"]) {
    const answer = locateJson(fixture("v1/four-nodes.json"), "--method", method, ...flags);
    assertShape(answer, ANSWER);
    assert.deepEqual([answer.method, answer.nodes[0].id], [method, "2"]);
  }
});

test("a network and its readings take their flags, and give their JSON", () => {
  const rows = readText(village[1]).trim().split(/\r?\n/).slice(1);
  const dated = rows.map((row) => {
    const [node, time, bit] = row.split(",");
    const clock = new Date(1000 * time).toISOString().slice(11, 16);
    return `${node};03/04/2025 ${clock};${bit === "1" ? "1,250" : "0,000"}`;
  });
  const answer = locateJson(
    village[0],
    scratchFile("dated.csv", `node;time;value\n${dated.join("\n")}`),
    ..."--step 60 --at 0:30 --dates dmy --decimal comma --threshold 1 --method dilution".split(" "),
    "--start=2025-04-03 00:00",
  );
  assertShape(answer, { ...ANSWER, credible_set: ["string"] });
  const sample = { node: "string", positive: "number", bits: "number" };
  const contaminated = [{ id: "string", probability: "number" }];
  const sampling = { time_s: "number", samples: [sample], ranking: [sample], contaminated };
  const sampled = locateJson(...village, "--still-running", "--crews", "2", "--sample-at", "10min");
  assertShape(sampled, { sampling });
  assert.equal(sampled.sampling.time_s, 600);
  assert.match(headwater("--version").stdout, /^\d+\.\d+\.\d+\n$/);
});
