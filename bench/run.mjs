// `npm run bench [engine|exact|reach|page|dilution|incident]`: measures the shipped build, and sets each figure beside its target.

import { cpus } from "node:os";
import { chromium } from "@playwright/test";
import { findBrowser } from "../scripts/browsers.mjs";
import { fail } from "../scripts/shell.mjs";
import { needsShared } from "../tests/support.js";
import { cityEvent } from "./cases.mjs";
import { benchDilution } from "./dilution.mjs";
import { benchEngine } from "./engine.mjs";
import { benchExact, benchReach } from "./exact.mjs";
import { benchIncident } from "./incident.mjs";
import { benchPage } from "./page.mjs";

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

if (needsShared.skip) fail("The benchmark needs the reference data in ../shared.");
const parts = process.argv.slice(2);
const wants = (part) => parts.length === 0 || parts.includes(part);
// The same on every machine: frames are drawn by the processor.
const browser = await chromium.launch({ executablePath: findBrowser("chromium"), args: ["--disable-gpu"] });
console.log(`${cpus().length} cores of ${cpus()[0].model}, Chromium ${browser.version()}\n`);
const cities = {
  net6: await cityEvent("Net6.inp", 10),
  net3: await cityEvent("Net3.inp", 5),
  modena: await cityEvent("modena.inp", 5),
};
if (wants("engine")) await benchEngine(browser, report, cities.net6);
if (wants("exact")) await benchExact(report);
if (parts.includes("reach")) await benchReach(report);
if (wants("page")) await benchPage(browser, report, cities);
if (wants("dilution")) await benchDilution(report, cities);
if (wants("incident")) await benchIncident(report, cities);
await browser.close();
