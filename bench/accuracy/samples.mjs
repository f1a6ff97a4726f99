// What measured concentrations add to yes or no, and what suggested samples add beside random ones.

import { directFlows, locate, simulate } from "../../lib/api.js";
import { seededRandom, withoutConcentrations } from "../../tests/support.js";
import { mean } from "./table.mjs";

const SAMPLES = 4;
const random = seededRandom(7);
const pick = (items) => items[Math.floor(random() * items.length)];

/** Spills at random junctions that some sensor notices. Every node is watched, to stand in for grab samples. */
async function* events(outline, sensors, count) {
  const [stepS, steps] = [300, 288];
  const everywhere = outline.nodes.map(({ id }) => ({ node: id, readings: "" }));
  const network = (await directFlows({ ...outline, step_s: stepS, sensors: everywhere })).case;
  for (let made = 0; made < count;) {
    const spill = {
      node: pick(network.nodes.filter((node) => !node.kind)).id,
      start: 1 + Math.floor((random() * steps) / 2),
      length: pick([4, 8, 16, 32, steps]),
    };
    const sensing = { detection_limit: pick([0.01, 0.1, 1]), error_rate: 0, seed: 1 };
    const whole = await simulate(network, {
      spills: [spill],
      steps,
      sensing,
      epanet: { strength: 100, decay: 0, frozen: false },
    });
    const seen = { ...whole, sensors: whole.sensors.filter(({ node }) => sensors.includes(node)) };
    const onsets = seen.sensors.map(({ readings }) => readings.indexOf("11111")).filter((step) => step >= 0);
    if (onsets.length === 0) continue;
    made++;
    yield {
      whole,
      seen,
      alarm: Math.min(...onsets) + 4,
      truth: network.nodes.findIndex(({ id }) => id === spill.node),
    };
  }
}

function score({ posterior }, truth) {
  const total = posterior.probabilities.reduce((sum, value) => sum + (value || 0), 0);
  return {
    size: posterior.credible_set.length,
    covered: +posterior.credible_set.includes(truth),
    chance: posterior.probabilities[truth] / total || 0,
  };
}

function summary(scores) {
  const of = (key) => mean(scores.map((each) => each[key])).toFixed(2);
  return `95% set of ${of("size")}, holding the source in ${of("covered")}, P(true) ${of("chance")}`;
}

/** Stops the record at the alarm, and takes samples then, one after another. */
async function sampleAtAlarm({ whole, seen, alarm, truth }, choose) {
  let source = {
    ...seen,
    sensors: seen.sensors.map(({ node, readings }) => ({ node, readings: readings.slice(0, alarm + 1) })),
  };
  const scores = [];
  for (;;) {
    const located = await locate(source, { sampling: { step: alarm, crews: 1 } });
    if (scores.push(score(located, truth)) > SAMPLES) return scores;
    const sampled =
      whole.sensors[choose(located, (node) => source.sensors.every((sensor) => sensor.node !== whole.nodes[node].id))];
    if (sampled)
      source = {
        ...source,
        sensors: [...source.sensors, { node: sampled.node, readings: "?".repeat(alarm) + sampled.readings[alarm] }],
      };
  }
}

export async function measureSamples({ outline, sensors }, count) {
  const name = outline.title;
  const results = { plain: [], measured: [], suggested: [], random: [] };
  for await (const event of events(outline, sensors, count)) {
    const noisy = event.seen.sensors.map((sensor) => ({
      ...sensor,
      concentrations: sensor.concentrations.map((value) => value * (0.9 + 0.2 * random())),
    }));
    results.plain.push(score(await locate(withoutConcentrations(event.seen)), event.truth));
    results.measured.push(score(await locate({ ...event.seen, sensors: noisy }), event.truth));
    results.suggested.push(await sampleAtAlarm(event, ({ outlook }) => outlook.samples[0]?.node));
    results.random.push(
      await sampleAtAlarm(event, ({ posterior }, isNew) => pick(posterior.credible_set.filter(isNew))),
    );
  }
  console.log(`${name}, yes or no: ${summary(results.plain)}`);
  console.log(`${name}, concentrations within ±10%: ${summary(results.measured)}`);
  for (const way of ["suggested", "random"]) {
    for (const taken of [0, 2, SAMPLES])
      console.log(`${name}, ${taken} ${way} samples: ${summary(results[way].map((scores) => scores[taken]))}`);
  }
}
