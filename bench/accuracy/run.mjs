// `npm run accuracy -- [PART…] [--networks FOLDER] [--spills N] [--seed N] [--trust LEVEL]`: the manual's figures.

import { isInputError } from "../../lib/api.js";
import { fail } from "../../scripts/shell.mjs";
import { seededRandom } from "../../tests/support.js";
import { bundled, fromFolder, generated, networkFiles, readArguments, spreadSensors } from "../networks.mjs";
import { measureFourNodes, measureSteady } from "./binary.mjs";
import { measureDrills } from "./drills.mjs";
import { measureSamples } from "./samples.mjs";

const SENSORS = 5;
const { parts, folder, trust, ...numbers } = readArguments(["drill", "bp", "samples"], ["drill", "bp"], {
  spills: { type: "string", default: "100" },
  seed: { type: "string", default: "1" },
  trust: { type: "string", default: "usual" },
});
const [spills, seed] = [Number(numbers.spills), Number(numbers.seed)];
if (!(Number.isInteger(spills) && spills > 0 && Number.isInteger(seed)))
  fail("--spills and --seed take whole numbers.");
if (!["exact", "usual", "rough"].includes(trust)) fail("--trust is exact, usual or rough.");

/** Makes each network and gives it sensors. One that cannot be read or solved is named, and left out. */
async function watched(makers) {
  const networks = [];
  for (const [name, make] of Object.entries(makers)) {
    try {
      const outline = make();
      networks.push({ outline, sensors: await spreadSensors(outline, SENSORS, seededRandom(12_345)) });
      console.log(`${outline.title}: ${outline.nodes.length} nodes, sensors ${networks.at(-1).sensors}`);
    } catch (error) {
      if (!isInputError(error)) throw error;
      console.log(`${name} is left out: ${error.message}`);
    }
  }
  console.log();
  return networks;
}

const own = {
  anytown: () => bundled("Anytown"),
  net3: () => bundled("Net3"),
  small: () => generated(10),
  medium: () => generated(16),
  large: () => generated(32),
};
const named = folder && Object.fromEntries(networkFiles(folder).map((file) => [file, () => fromFolder(folder, file)]));

if (parts.includes("drill")) await measureDrills(await watched(named ?? own), { spills, seed, trust });
if (parts.includes("bp")) {
  console.log();
  const steady = { small: () => generated(10, { isSteady: true }), medium: () => generated(16, { isSteady: true }) };
  await measureSteady(await watched(steady), Math.ceil(spills / 2));
  await measureFourNodes();
}
if (parts.includes("samples")) {
  for (const network of await watched({ net3: own.net3, medium: own.medium })) {
    await measureSamples(network, Math.ceil(spills / 2));
  }
}
