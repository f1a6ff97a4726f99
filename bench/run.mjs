// `npm run bench -- [PART…] [--networks FOLDER]`: measures the shipped build, and sets each figure beside its target.

import { cpus } from "node:os";
import { chromium } from "@playwright/test";
import { ensureBrowser } from "../scripts/setup/browsers.mjs";
import { cityEvent } from "./cases.mjs";
import { benchDilution } from "./dilution.mjs";
import { benchEngine } from "./engine.mjs";
import { benchExact, benchReach } from "./exact.mjs";
import { benchIncident } from "./incident.mjs";
import { bundled, publicOr, readArguments } from "./networks.mjs";
import { benchPage } from "./page.mjs";
import { benchPlace } from "./place.mjs";

function report(name, value, unit, { least = -Infinity, most = Infinity, native } = {}) {
  const round = (number) => String(Number(number.toPrecision(3)));
  const target = least > -Infinity ? `≥ ${least}` : most < Infinity ? `≤ ${round(most)}` : "";
  const outcome = target && (value >= least && value <= most ? "met" : "MISSED");
  const columns = [
    name.padEnd(68),
    `${round(value)} ${unit}`.padEnd(18),
    (native ? `native ${round(native)}` : "").padEnd(14),
    target.padEnd(8),
    outcome,
  ];
  console.log(columns.join(" ").trimEnd());
}

const USUAL = ["engine", "exact", "page", "dilution", "incident", "place"];
const { parts, folder } = readArguments([...USUAL, "reach"], USUAL);
const wants = (part) => parts.includes(part);
// The same on every machine: frames are drawn by the processor.
const browser = await chromium.launch({ executablePath: await ensureBrowser("chromium"), args: ["--disable-gpu"] });
console.log(`${cpus().length} cores of ${cpus()[0].model}, Chromium ${browser.version()}\n`);
const cities = USUAL.filter((part) => part !== "exact" && part !== "place").some(wants) && {
  net3: await cityEvent(bundled("Net3"), 5),
  medium: await cityEvent(publicOr(folder, "modena.inp", 16), 5),
  large: await cityEvent(publicOr(folder, "Net6.inp", 58), 10),
};
if (wants("engine")) await benchEngine(browser, report, cities.large);
if (wants("exact")) await benchExact(report);
if (wants("reach")) await benchReach(report);
if (wants("page")) await benchPage(browser, report, cities);
if (wants("dilution")) await benchDilution(report, cities, folder);
if (wants("incident")) await benchIncident(report, cities);
if (wants("place")) benchPlace(report, folder);
await browser.close();
