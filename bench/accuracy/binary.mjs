// The paper's method: how often BP is wrong on four nodes, and how it fares beside dilution on EPANET's spills.

import { directFlows, locate, simulate } from "../../lib/api.js";
import { fixture, readText, seededRandom, withoutConcentrations } from "../../tests/support.js";
import { mean, percent, row } from "./table.mjs";

export async function measureFourNodes() {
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
}

/** Spills that a sensor notices, in a network of steady flows, as BP assumes: eight hours of yes or no, every minute. */
async function* steadySpills({ outline, sensors }, count) {
  const random = seededRandom(11);
  const watched = sensors.map((node) => ({ node, readings: "" }));
  const network = (await directFlows({ ...outline, step_s: 60, sensors: watched })).case;
  const junctions = network.nodes.filter((node) => !node.kind);
  for (let [made, tried] = [0, 0]; made < count && tried < 50 * count; tried++) {
    const [node, start, length] = [junctions.length, 120, 55].map((most) => Math.floor(random() * most));
    const event = await simulate(network, {
      spills: [{ node: junctions[node].id, start: start + 1, length: length + 5 }],
      steps: 480,
      sensing: { detection_limit: 0.1, error_rate: 0, seed: 1 },
      epanet: { strength: 100, decay: 0, frozen: false },
    });
    if (!event.sensors.some(({ readings }) => readings.includes("111"))) continue;
    made++;
    yield { source: withoutConcentrations(event), truth: network.nodes.indexOf(junctions[node]) };
  }
}

/** Nodes that tie share the mean of their places, as in a drill. */
function rankOf(probabilities, truth) {
  const chances = Array.from(probabilities, (chance) => chance || 0);
  const count = (compare) => chances.filter(compare).length;
  return count((chance) => chance > chances[truth]) + (count((chance) => chance === chances[truth]) + 1) / 2;
}

export async function measureSteady(networks, count) {
  row("Steady flows", "Spills", "Mean rank: dilution", "Mean rank: BP", "BP converged");
  for (const network of networks) {
    const results = { dilution: [], bp: [], converged: [] };
    for await (const { source, truth } of steadySpills(network, count)) {
      for (const method of ["dilution", "bp"]) {
        const { posterior } = await locate({ ...source, method });
        results[method].push(rankOf(posterior.probabilities, truth));
        if (method === "bp") results.converged.push(+posterior.converged);
      }
    }
    const { dilution, bp, converged } = results;
    row(network.outline.title, bp.length, mean(dilution).toFixed(1), mean(bp).toFixed(1), percent(mean(converged)));
  }
}
