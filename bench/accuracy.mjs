// `npm run accuracy`: what concentrations and suggested samples add, and how often BP converges.

import { bundledNetwork, directFlows, locate, readNetwork, simulate } from "../lib/api.js";
import { fixture, readText, seededRandom, shared, withoutConcentrations } from "../tests/support.js";

const EVENTS = 60;
const SAMPLES = 4;
const random = seededRandom(7);
const pick = (items) => items[Math.floor(random() * items.length)];
const mean = (values) => (values.reduce((sum, value) => sum + value, 0) / values.length).toFixed(2);
const outlineOf = (file) => readNetwork(readText(shared(`networks/${file}`)), file).case;

/** Spills at random junctions that some sensor notices. Every node is watched, to stand in for grab samples. */
async function* events(outline, sensors, stepS, steps) {
  const everywhere = outline.nodes.map(({ id }) => ({ node: id, readings: "" }));
  const network = (await directFlows({ ...outline, step_s: stepS, sensors: everywhere })).case;
  for (let made = 0; made < EVENTS;) {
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
  const of = (key) => mean(scores.map((each) => each[key]));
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

for (const [name, stream] of Object.entries({
  Net3: events(bundledNetwork("net3-1", ""), ["15", "35", "231", "243", "253"], 300, 288),
  Modena: events(outlineOf("modena.inp"), ["36", "266", "203"], 120, 240),
})) {
  const results = { plain: [], measured: [], suggested: [], random: [] };
  for await (const event of stream) {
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

const steady = readText(shared("events/events.jsonl"))
  .trim()
  .split("\n")
  .map(JSON.parse)
  .filter(({ suite }) => suite === "steady");
for (const file of new Set(steady.map(({ network }) => network))) {
  const network = (await directFlows({ ...outlineOf(file), method: "bp" })).case;
  const converged = [];
  for (const { readings } of steady.filter((event) => event.network === file)) {
    const sensors = Object.entries(readings).map(([node, bits]) => ({ node, readings: bits }));
    converged.push(+(await locate({ ...network, sensors })).posterior.converged);
  }
  console.log(`BP on the steady events of ${file}: converged in ${mean(converged)}`);
}

const fourNodes = JSON.parse(readText(fixture("v1/four-nodes.json")));
const grid = { converged: 0, differing: 0 };
for (let point = 0; point < 1000; point++) {
  const [lambda, gamma, eta] = [1, 10, 100].map((place) => 1 + (Math.floor(point / place) % 10));
  const { posterior, review } = await locate({ ...fourNodes, fields: { lambda, gamma, eta } });
  grid.converged += +posterior.converged;
  grid.differing += +(posterior.verdict.label !== review.other.verdict.label);
}
console.log(
  `BP on the four-node grid: converged at ${grid.converged} of 1000, not the exact verdict at ${grid.differing}`,
);
