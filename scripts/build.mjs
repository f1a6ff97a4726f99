// Builds the engine (pkg/), the site and its one-file copy (dist/), and the command line and library (lib/).

import { createHash } from "node:crypto";
import { appendFileSync, cpSync, existsSync, readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ensurePackages, root, run } from "./shell.mjs";
import { wasmEnvironment } from "./toolchain.mjs";

// npm reads this script's stdout when it packs, so all progress goes to stderr.
const quietStdout = true;

/** The page starts with the core engine, which is built small. The full one loads with EPANET, and is built fast. */
const ENGINES = {
  core: ["--locked", "--no-default-features"],
  full: ["--locked", "--config", "profile.wasm.package.headwater.opt-level=3"],
};

function engineFingerprint() {
  const sources = readdirSync(join(root, "src"), { recursive: true }).map((file) => join("src", file));
  const hash = createHash("sha256");
  for (const file of [...sources.toSorted(), "Cargo.toml", "Cargo.lock", ".cargo/config.toml", "scripts/build.mjs"]) {
    if (statSync(join(root, file)).isFile()) hash.update(file).update(readFileSync(join(root, file)));
  }
  return hash.digest("hex");
}

function buildEngine() {
  const stamp = join(root, "pkg", "built-from");
  const fingerprint = engineFingerprint();
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === fingerprint) return;
  const env = wasmEnvironment();
  // Inlining functions that have one caller makes the file smaller, but 8% larger once gzipped.
  const optimise = [
    "-O3",
    "--one-caller-inline-max-function-size=0",
    "--reorder-functions-by-name",
    "--strip-debug",
    "--strip-producers",
  ];
  const features = ["simd", "bulk-memory", "nontrapping-float-to-int", "sign-ext", "reference-types", "multivalue"];
  for (const [name, cargoFlags] of Object.entries(ENGINES)) {
    const options = ["--target", "web", "--mode", "no-install", "--no-pack", "--profile", "wasm"];
    run("wasm-pack", ["build", ...options, "--out-dir", join("pkg", name), "--", ...cargoFlags], { env, quietStdout });
    const wasm = join("pkg", name, "headwater_bg.wasm");
    run("wasm-opt", [...optimise, ...features.map((feature) => `--enable-${feature}`), wasm, "-o", wasm], {
      quietStdout,
    });
  }
  writeFileSync(stamp, fingerprint);
}

/** Vite lists the licences of what the page bundles, but not of what its workers do. */
function appendLicences() {
  const packages = ["epanet-js", "d3-force", "d3-quadtree", "d3-timer"].map((name) => [
    name,
    `node_modules/${name}/LICENSE`,
  ]);
  for (const [name, file] of [...packages, ["Anytown and Net3, from WNTR", "www/examples/networks/LICENSE-wntr.txt"]]) {
    appendFileSync(join(root, "dist", "licences.md"), `\n## ${name}\n\n${readFileSync(join(root, file), "utf8")}`);
  }
}

ensurePackages();
buildEngine();
for (const mode of ["site", "single-file", "node"]) {
  run("vite", ["build", "--mode", mode, "--logLevel", "warn"], { quietStdout });
  if (mode === "site") appendLicences();
}
run("tsc", ["--project", "www/tsconfig.api.json"], { quietStdout });
cpSync(join(root, "pkg", "full", "headwater.d.ts"), join(root, "lib", "types", "pkg", "full", "headwater.d.ts"));
cpSync(join(root, "pkg", "full", "headwater_bg.wasm"), join(root, "lib", "headwater.wasm"));
