// Placing sensors, hydraulics included. Each runs in a process of its own, to have its own peak memory.

import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { place } from "../lib/api.js";
import { bundled, publicOr } from "./networks.mjs";

const self = fileURLToPath(import.meta.url);

async function measure(source, sensors) {
  const began = performance.now();
  await place(source, { sensors });
  const seconds = (performance.now() - began) / 1000;
  return { title: source.title, seconds, megabytes: process.resourceUsage().maxRSS / 1000 };
}

export function benchPlace(report, folder = "") {
  const run = (size) => JSON.parse(execFileSync(process.execPath, [self, size, folder], { encoding: "utf8" }));
  report("Net3: placing 5 sensors", run("small").seconds, "s", { most: 2 });
  const { title, seconds, megabytes } = run("large");
  report(`${title}: placing 10 sensors`, seconds, "s", { most: 60 });
  report(`${title}: placing them, peak memory`, megabytes, "MB", { most: 1000 });
}

if (process.argv[1] === self) {
  const [size, folder] = process.argv.slice(2);
  const [source, sensors] = size === "small" ? [bundled("Net3"), 5] : [publicOr(folder, "Net6.inp", 58), 10];
  console.log(JSON.stringify(await measure(source, sensors)));
}
