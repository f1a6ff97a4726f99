// Bundles pkg/ and www/ into the site and its one-file copy (dist/), and the command line and library (lib/).

import { appendFileSync, cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root, run } from "./shell.mjs";

function vite(mode) {
  return run("vite", ["build", "--mode", mode, "--logLevel", "warn"]);
}

async function bundleSite() {
  await vite("site");
  // Vite lists the licences of what the page bundles, but not of what its workers do.
  const packages = ["epanet-js", "d3-force", "d3-quadtree", "d3-timer"].map((name) => [
    name,
    `node_modules/${name}/LICENSE`,
  ]);
  for (const [name, file] of [...packages, ["Anytown and Net3, from WNTR", "www/examples/networks/LICENSE-wntr.txt"]]) {
    appendFileSync(join(root, "dist", "licences.md"), `\n## ${name}\n\n${readFileSync(join(root, file), "utf8")}`);
  }
}

async function bundleLibrary() {
  await vite("node");
  cpSync(join(root, "pkg", "full", "headwater_bg.wasm"), join(root, "lib", "headwater.wasm"));
}

async function writeTypes() {
  await run("tsc", ["--project", "www/tsconfig.api.json"]);
  cpSync(join(root, "pkg", "full", "headwater.d.ts"), join(root, "lib", "types", "pkg", "full", "headwater.d.ts"));
}

/** The site, and the command line that serves it. */
export function bundlePage() {
  return Promise.all([bundleSite(), bundleLibrary()]);
}

/** The one-file copy and the library's types. They go into the folders that `bundlePage` has made. */
export function bundleRest() {
  return Promise.all([vite("single-file"), writeTypes()]);
}
