// Network files, through the real EPANET.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { Project, TimeParameter } from "epanet-js";
import { EpanetEngine as epanet22 } from "epanet-js/engines/v2.2";
import { Workspace } from "epanet-js/slim";
import { directFlows, locate, readNetwork, readReadings, simulate } from "../../lib/api.js";
import { fixture, needsShared, readText, shared } from "../support.js";

const village = readText(fixture("village.inp"));

async function load(content, change = {}) {
  const opened = readNetwork(content, "test");
  const directed = await directFlows({
    ...opened.case,
    ...change,
    epanet: { ...opened.case.epanet, ...change.epanet },
  });
  return { ...directed, warnings: [...opened.warnings, ...directed.warnings].join("\n") };
}

const pipesOf = (loaded) => loaded.case.pipes.map(({ from, to, delay }) => `${from}>${to} ${delay}`);
const inpCase = (name) => readFileSync(shared(`inp-cases/${name}.inp`));

const AS_CLEAN = {
  clean: /^$/,
  bom_junctions: /^$/,
  utf16: /^$/,
  cr_only: /^$/,
  nul_no_end: /^$/,
  long_comment: /^$/,
  units_cms: /^$/,
  hydraulics_use: /^$/,
  duration_zero: /^$/,
  long_pattern_line: /^$/,
  unknown_section: /\[VENDOR\]/,
  unknown_option: /"Foo"/,
  no_coordinates: /No coordinates/,
};
const RENAMED = { latin1_id: "Né2", id_space: "J 2" };
const WARNED = {
  pipe_short_line: /No length.* P2/,
  truncated: /cut short/,
  negative_pressure: /negative/,
  disconnected_closed: /cut .* off.*J4/,
};
const REFUSED = {
  decimal_comma: /Line 7: .*decimal comma/,
  unbalanced_stop: /did not balance at 0:00/,
  duplicate_id: /Line 9: .*"J3"/,
  undefined_node: /Line 23: .*"J9"/,
  island: /"J5".*cut off/,
  empty: /empty/,
  valve_short_line: /^Line 28: the valve "V1" needs a diameter, a type/,
  html_page: /web page, not an EPANET model/,
};

test("each variation of the small network has its expected outcome", needsShared, async () => {
  const listed = readText(shared("inp-cases/expected.tsv")).match(/^\w+(?=\.inp)/gm);
  assert.deepEqual(
    Object.keys({ ...AS_CLEAN, ...RENAMED, ...WARNED, ...REFUSED, singular_sections: true }).toSorted(),
    listed.toSorted(),
  );
  const clean = await load(inpCase("clean"));
  assert.equal(clean.case.nodes.length, 6);
  for (const [name, warning] of Object.entries({ ...AS_CLEAN, ...WARNED })) {
    const loaded = await load(inpCase(name));
    assert.match(loaded.warnings, warning, name);
    if (name in AS_CLEAN) assert.deepEqual(pipesOf(loaded), pipesOf(clean), name);
  }
  for (const [name, id] of Object.entries(RENAMED)) {
    const loaded = await load(inpCase(name));
    assert.deepEqual(
      pipesOf(loaded),
      pipesOf(clean).map((pipe) => pipe.replace("J2", id)),
    );
    assert.equal(readReadings(`node,time_s,value\n${id},0,1`, loaded.case).case.sensors[0].node, id);
  }
  const singular = await load(inpCase("singular_sections"));
  assert.deepEqual(
    pipesOf(singular),
    pipesOf(await load(String(inpCase("singular_sections")).replace("[CONTROL]", "[CONTROLS]"))),
  );
  assert.notDeepEqual(pipesOf(singular), pipesOf(clean));
  for (const [name, message] of Object.entries(REFUSED))
    await assert.rejects(load(inpCase(name)), { name: "InputError", message });
});

test("every public network loads and can be solved", needsShared, async () => {
  const files = readdirSync(shared("networks")).filter((file) => /\.inp$/i.test(file));
  assert.equal(files.length, 27);
  for (const file of files) {
    const loaded = (await load(readFileSync(shared(`networks/${file}`)))).case;
    const sensors = [{ node: loaded.pipes[loaded.pipes.length >> 1].to, readings: "0000111100" }];
    for (const method of ["bp", "dilution"]) {
      const { posterior } = await locate({ ...loaded, sensors, method, solver: { max_sweeps: 20 } }, { cores: 1 });
      assert.ok(
        posterior.groups.length > 0 &&
          posterior.groups.every(({ probability }) => probability >= 0 && probability <= 1),
        file,
      );
    }
  }
});

/** Each pipe's ends and travel time, as EPANET 2.2 gives them for the untouched file. */
async function travelTimesIn22(content, atS) {
  const workspace = new Workspace();
  const wasm = readFileSync(new URL("EpanetEngine.wasm", import.meta.resolve("epanet-js/engines/v2.2")));
  await workspace.loadModuleVersion(() =>
    epanet22({ locateFile: () => `data:application/wasm;base64,${wasm.toString("base64")}` }),
  );
  workspace.writeFile("in.inp", content);
  const project = new Project(workspace);
  project.open("in.inp", "out.rpt", "");
  project.setTimeParameter(TimeParameter.Duration, atS);
  project.openH();
  project.initH(0);
  while (project.runH() < atS) project.nextH();
  const [FLOW, VELOCITY, LENGTH, LINKS] = [8, 9, 1, 2];
  return Array.from({ length: project.getCount(LINKS) }, (_, at) => {
    const ends = Object.values(project.getLinkNodes(at + 1)).map((node) => project.getNodeId(node));
    const [flow, velocity, length] = [FLOW, VELOCITY, LENGTH].map((property) => project.getLinkValue(at + 1, property));
    return { ends: (flow > 0 ? ends : ends.toReversed()).join(), seconds: length / velocity };
  }).filter(({ seconds }) => seconds > 0 && seconds < 3600);
}

async function assertTravelTimes(content, name, tolerance = 0.002, atS = 0) {
  const { pipes } = (await load(content, { step_s: 1, epanet: { at_s: atS } })).case;
  const expected = await travelTimesIn22(content, atS);
  assert.ok(expected.length > 3, name);
  for (const { ends, seconds } of expected) {
    const delays = pipes.filter((pipe) => `${pipe.from},${pipe.to}` === ends).map((pipe) => pipe.delay);
    assert.ok(
      delays.some((delay) => Math.abs(delay - seconds) <= 0.51 + tolerance * seconds),
      `${name} ${ends}: ${delays}, not ${seconds}`,
    );
  }
}

test("pumps in the old syntax give the flows that EPANET 2.2 finds", needsShared, async () => {
  for (const file of ["GOY.inp", "wolf-initial-fig.inp"]) {
    // The two versions of EPANET stop iterating at different points, which shows in the slowest pipes.
    await assertTravelTimes(readFileSync(shared(`networks/${file}`)), file, 0.02);
  }
});

test("a network that EPANET 2.3 cannot solve gets the flows of 2.2, and says so", needsShared, async () => {
  const file = readFileSync(shared("networks/ky23_v.inp"));
  assert.match((await load(file, { epanet: { at_s: 3600 } })).warnings, /2\.3 cannot solve .* EPANET 2\.2 was used/);
  await assertTravelTimes(file, "ky23_v.inp", 0.002, 3600);
  assert.equal((await load(village)).warnings, "");
});

test("a section is known in the singular or cut short, but not under another program's longer name", async () => {
  const whole = await load(village);
  for (const rename of [(name) => name.replace(/S$/, ""), (name) => name.slice(0, 4).toLowerCase()]) {
    const loaded = await load(village.replace(/\[(\w+)\]/g, (_, name) => `[${rename(name)}]`));
    assert.deepEqual([loaded.case.nodes, loaded.case.pipes, loaded.warnings], [whole.case.nodes, whole.case.pipes, ""]);
  }
  assert.match((await load(village.replace("[END]", "[PIPE_DATA]\na 1962\n[END]"))).warnings, /unknown section/);
});

test("a link's line that is cut short anywhere loads, or is refused with its line", async () => {
  for (const [section, line] of [
    ["PIPES", "x Mill Forge 90 80 130"],
    ["PUMPS", "x Mill Forge POWER 1"],
    ["VALVES", "x Mill Forge 80 TCV 5"],
  ]) {
    for (let count = 1; count < line.split(" ").length; count++) {
      const short = line.split(" ").slice(0, count).join(" ");
      await load(village.replace("[END]", `[${section}]\n${short}\n[END]`)).catch((fault) =>
        assert.match(fault.message, new RegExp(`^Line 45: .*\\n +${short}$`)),
      );
    }
  }
});

test("readings past the model's duration are said to extend it", () => {
  const warnings = (hours) =>
    readReadings(`node,time_h,value\nMill,0,0\nMill,${hours},1`, readNetwork(village, "").case).warnings;
  assert.deepEqual(warnings(6), []);
  assert.match(warnings(7).join(), /run to 7:00 .* Duration of 6:00. It was extended/);
});

test("every flow unit gives EPANET's own length over velocity", async () => {
  const perLitre = {
    CFS: 0.035,
    GPM: 16,
    MGD: 0.023,
    IMGD: 0.019,
    AFD: 0.07,
    LPS: 1,
    LPM: 60,
    MLD: 0.086,
    CMH: 3.6,
    CMD: 86,
  };
  for (const [position, [unit, multiplier]] of Object.entries(perLitre).entries()) {
    const sized = position < 5 ? village.replace(/\d+ 130/g, "5 130") : village;
    await assertTravelTimes(sized.replace("Units LPS", `Units ${unit}\nDemand Multiplier ${multiplier}`), unit);
  }
});

test("all the values of a long pattern line reach EPANET", async () => {
  const values = Array.from({ length: 48 }, (_, hour) => (hour === 47 ? 4 : 1));
  const withPattern = (lines) => village.replace(/^day .*/m, lines.map((line) => `day ${line}`).join("\n"));
  const at = async (text, hour) => pipesOf(await load(text, { epanet: { at_s: hour * 3600 } }));
  const long = withPattern([values.join(" ")]);
  assert.deepEqual(await at(long, 47), await at(withPattern(values), 47));
  assert.notDeepEqual(await at(long, 47), await at(long, 46));
});

test("an error that only EPANET finds still gets its line", async () => {
  await assert.rejects(load(village.replace("Forge   7 2 day", "Forge   7 2 week")), {
    message: /^Line 8: undefined time pattern.*\n +Forge 7 2 week/,
  });
  await assert.rejects(load(village.replace("450 100", "-450 100")), { message: /^Line 21: / });
  await assert.rejects(load(village.replace("450 100", "nan 100")), {
    message: /^Line 21: "nan" is not a finite number/,
  });
});

test("IDs survive UTF-16 without a mark, GBK, a stray byte, and being too long for EPANET", async () => {
  const named = (...bytes) =>
    Buffer.concat(village.split("Mill").flatMap((part, at) => [Buffer.from(at ? bytes : []), Buffer.from(part)]));
  const long = "Mill-".repeat(10);
  for (const [content, id] of [
    [named(0xcb, 0xae, 0xb3, 0xa7), "水厂"],
    [named(0x8c, 0x75, 0x66), "Œuf"],
    [Buffer.from(village.replaceAll("Mill", "Mühle"), "utf16le").swap16(), "Mühle"],
    [village.replaceAll("Mill", long), long],
    [Buffer.concat([named(0xc3, 0xbc), Buffer.from([0x92])]), "ü"],
  ]) {
    assert.deepEqual(
      pipesOf(await load(content)),
      pipesOf(await load(village)).map((pipe) => pipe.replace("Mill", id)),
    );
  }
});

test("hydraulics that halt say when, and offer the span that solved", needsShared, async () => {
  const file = readFileSync(shared("networks/BWSN_Network_2.inp"));
  const fault = await load(file, { epanet: { at_s: 30 * 3600 } }).catch((error) => error);
  assert.match(fault.message, /did not balance at 27:00.* from 0:00 to 26:/s);
  assert.ok((await load(file, { epanet: { at_s: fault.solved_until_s } })).case.pipes.length > 10_000);
});

test("a simulation follows decay, the detection limit and the seed, even on a model of duration 0", async () => {
  const source = (
    await load(village.replace("Duration 6:00", "Duration 0"), { sensors: [{ node: "Green", readings: "" }] })
  ).case;
  const run = async ({ decay = 0, node = "Mill", ...sensing } = {}) => {
    const epanet = { strength: 100, decay, frozen: true };
    const simulation = {
      spills: [{ node, start: 2, length: 6 }],
      steps: 60,
      epanet,
      sensing: { detection_limit: 1, error_rate: 0, seed: 1, ...sensing },
    };
    return (await simulate(source, simulation)).sensors[0];
  };
  const delay = source.pipes.find((pipe) => pipe.to === "Green").delay;
  assert.ok(Math.abs((await run()).readings.indexOf("1") - (2 + delay)) <= 1);
  assert.match((await run({ node: "Spring" })).readings, /^0+1{6,7}0+$/);
  assert.equal(Math.max(...(await run()).concentrations), 100);
  // 144 a day is a tenth a minute.
  const decayed = Math.max(...(await run({ decay: 144 })).concentrations);
  assert.ok(Math.abs(Math.log(decayed / 100) + delay / 10) < 0.07, String(decayed));
  assert.doesNotMatch((await run({ detection_limit: 101 })).readings, /1/);
  const noisy = async (seed) => (await run({ error_rate: 0.2, seed })).readings;
  assert.equal(await noisy(1), await noisy(1));
  assert.notEqual(await noisy(1), await noisy(2));
});
