// The log of samples: in the choice of the next place, and as the case changes around it.

import assert from "node:assert/strict";
import { test } from "node:test";
import { directFlows, locate, openCase, openLink, readNetwork, readReadings, toLink, withStep } from "../../lib/api.js";
import { fixture, readText } from "../support.js";

const stored = async () => (await openCase(readText(fixture("v1/incident.json")))).case;

test("the next place allows for pending samples and for nodes that cannot be sampled", async () => {
  const source = { ...(await stored()), samples: undefined, unsampleable: undefined };
  const step = source.sensors[0].readings.length - 1;
  const ask = async (change, crews) => (await locate({ ...source, ...change }, { sampling: { step, crews } })).outlook;
  const { samples, suspects, after_pending: afterNone } = await ask({}, 2);
  const [node, timeS] = [source.nodes[samples[0].node].id, step * source.step_s];
  assert.ok(afterNone === null && samples[1].suspects < suspects);

  // With the first crew sent, the next place is the second crew's.
  const sent = await ask({ samples: [{ node, time_s: timeS }] }, 1);
  assert.deepEqual([sent.samples, sent.after_pending], [[samples[1]], samples[0].suspects]);
  // One taken there a moment earlier says much the same, so another is worth less.
  const earlier = await ask({ samples: [{ node, time_s: timeS - source.step_s }] }, 1);
  assert.ok(earlier.ranking.every((each) => each.node !== samples[0].node || each.bits < 0.7 * samples[0].bits));
  const { ranking } = await ask({ unsampleable: [node] }, 1);
  assert.ok(ranking.length > 0 && ranking.every((each) => each.node !== samples[0].node));
});

test("a newer export of the readings keeps each sample at its time by the clock, with its result", async () => {
  const network = readNetwork(readText(fixture("village.inp")), "Village").case;
  const read = (target, start, ...times) =>
    readReadings(`node,time,value\n${times.map((time) => `Church,2025-03-14 ${time},1\n`).join("")}`, target, {
      start,
    });
  const first = (await directFlows(read(network, "2025-03-14 06:00", "06:00", "06:10", "06:20").case)).case;
  const logged = {
    ...first,
    sensors: [...first.sensors, { node: "Mill", readings: "?1", concentrations: [null, 2.5] }],
    samples: [
      { node: "Mill", time_s: 600, suspects: [5, 2] },
      { node: "Forge", time_s: 1200 },
    ],
  };
  const newer = read(logged, "2025-03-14 05:00", "06:20", "06:30", "06:40").case;
  assert.deepEqual(newer.samples, [
    { node: "Mill", time_s: 4200, suspects: [5, 2] },
    { node: "Forge", time_s: 4800 },
  ]);
  for (const { epanet, step_s: stepS, sensors } of [newer, withStep(newer, 60)]) {
    const mill = sensors.find(({ node }) => node === "Mill");
    const step = (4200 - epanet.first_step_s) / stepS;
    assert.deepEqual(
      [mill.readings.replaceAll("?", ""), mill.readings[step], mill.concentrations[step]],
      ["1", "1", 2.5],
    );
  }
  const late = read(logged, "2025-03-14 06:20", "06:20", "06:30");
  assert.match(late.warnings.join(), /sample at "Mill", 14 Mar 06:10, is before the model's start/);
  assert.deepEqual(late.case.samples, [{ node: "Forge", time_s: 0 }]);
});

test("the pinned file and link hold the whole log, and a faulty log is refused by name", async () => {
  const source = JSON.parse(readText(fixture("v1/incident.json")));
  assert.deepEqual(await stored(), source);
  for (const link of [readText(fixture("v1/incident.link")), toLink(source)])
    assert.deepEqual((await openLink(link)).case, source);
  for (const [change, fault] of [
    [{ samples: [{ node: "Mil", time_s: 0 }] }, /Sample number 1: the network has no node "Mil"/],
    [{ samples: [{ node: "15", time_s: -1 }] }, /sample at "15" needs/],
    [{ unsampleable: ["nowhere"] }, /unsampleable nodes: the network has no node/],
    [{ monitors: ["nowhere"] }, /monitors: the network has no node/],
    [{ litres_a_head: 0 }, /litres a head a day are 0/],
  ]) {
    await assert.rejects(openCase(JSON.stringify({ ...source, ...change })), fault);
  }
});
