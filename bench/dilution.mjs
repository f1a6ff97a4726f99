// The dilution method's first and settled answers, against one run of EPANET in the same process.

import { execFileSync } from "node:child_process";
import { bundledNetwork, locate, simulate, startSession } from "../lib/api.js";
import { cityEvent } from "./cases.mjs";
import { publicOr } from "./networks.mjs";

const SENSING = { detection_limit: 0.1, error_rate: 0, seed: 1 };
/** Solves the case on its input, in a process whose memory holds nothing else. */
const ALONE = `import { readFileSync } from "node:fs";
  import { locate } from ${JSON.stringify(new URL("../lib/api.js", import.meta.url))};
  const began = performance.now();
  await locate({ ...JSON.parse(readFileSync(0, "utf8")), method: "dilution" });
  console.log(JSON.stringify([(performance.now() - began) / 1000, process.resourceUsage().maxRSS / 1000]));`;

/** Seconds for some work on a case, the model's own hydraulics included. */
async function timeAfresh(source, work) {
  // Only the last network's flows are kept.
  await bundledNetwork("three-routes-1", "");
  const began = performance.now();
  await work({ ...source, method: "dilution" });
  return (performance.now() - began) / 1000;
}

async function answerProvisionally(source) {
  const session = await startSession(source);
  while (!session.advance(20) && !session.posterior().is_provisional);
  session.free();
}

async function timeAnswers(source) {
  return { settled: await timeAfresh(source, locate), first: await timeAfresh(source, answerProvisionally) };
}

/** Seconds for the flows and the water quality of the same day. */
async function timeEpanet(source) {
  const epanet = { strength: 100, decay: 0, frozen: false };
  const run = () => simulate(source, { spills: source.truth, steps: 288, sensing: SENSING, epanet });
  await run();
  const began = performance.now();
  await run();
  return (performance.now() - began) / 1000;
}

export async function benchDilution(report, cities, folder) {
  for (const source of [cities.net3, cities.medium]) {
    const { first, settled } = await timeAnswers(source);
    report(`${source.title} by dilution: the provisional answer`, first, "s", { most: 0.5 });
    report(`${source.title} by dilution: settled`, settled, "s", { most: 3 });
  }
  const { first, settled } = await timeAnswers(cities.large);
  const run = await timeEpanet(cities.large);
  report(`${cities.large.title}: one run of EPANET`, run, "s");
  report(`${cities.large.title} by dilution: the provisional answer`, first / run, "runs", { most: 2 });
  report(`${cities.large.title} by dilution: settled`, settled / run, "runs", { most: 8 });

  const largest = await cityEvent(publicOr(folder, "BWSN_Network_2.inp", 112), 5);
  const alone = execFileSync(process.execPath, ["--input-type=module", "-e", ALONE], {
    input: JSON.stringify(largest),
  });
  const [seconds, megabytes] = JSON.parse(alone);
  report(`${largest.title} by dilution: settled`, seconds, "s");
  report(`${largest.title} by dilution: peak memory`, megabytes, "MB", { most: 1000 });
}
