// Compiles the engine into pkg/. The page starts with `core`, which is built small. `full` loads with EPANET.

import { createHash } from "node:crypto";
import { cpSync, existsSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { TARGET } from "./setup/compiler.mjs";
import { root, run } from "./shell.mjs";

const CARGO_FLAGS = {
  core: ["--locked", "--no-default-features"],
  full: ["--locked", "--config", "profile.wasm.package.headwater.opt-level=3"],
};
const FEATURES = ["simd", "bulk-memory", "nontrapping-float-to-int", "sign-ext", "reference-types", "multivalue"];
const OPTIMISE = [
  "-O3",
  // Inlining functions that have one caller makes the file smaller, but 8% larger once gzipped.
  "--one-caller-inline-max-function-size=0",
  "--reorder-functions-by-name",
  "--strip-debug",
  "--strip-producers",
  ...FEATURES.map((feature) => `--enable-${feature}`),
];

const STAMP = join(root, "pkg", "built-from");

/** Stands for the sources as they are now. Take it before compiling, in case they change meanwhile. */
export function fingerprint() {
  const sources = readdirSync(join(root, "src"), { recursive: true }).map((file) => join("src", file));
  const hash = createHash("sha256");
  for (const file of [...sources.toSorted(), "Cargo.toml", "Cargo.lock", ".cargo/config.toml", "scripts/engine.mjs"]) {
    if (statSync(join(root, file)).isFile()) hash.update(file).update(readFileSync(join(root, file)));
  }
  return hash.digest("hex");
}

/** What pkg/ was last marked as, or null if it is being written. */
export function builtFrom() {
  return existsSync(STAMP) ? readFileSync(STAMP, "utf8") : null;
}

export function markBuilt(mark) {
  writeFileSync(STAMP, mark);
}

/** One of the two engines that ship. */
export function pack(name, env) {
  rmSync(STAMP, { force: true });
  const options = ["--target", "web", "--mode", "no-install", "--no-pack", "--profile", "wasm"];
  return run("wasm-pack", ["build", ...options, "--out-dir", join("pkg", name), "--", ...CARGO_FLAGS[name]], { env });
}

export function shrink(name) {
  const wasm = join("pkg", name, "headwater_bg.wasm");
  return run("wasm-opt", [...OPTIMISE, wasm, "-o", wasm]);
}

/** The full engine, by cargo alone. Gives the path of its wasm. */
export async function compileDraft(flags, env) {
  await run("cargo", ["build", "--locked", "--lib", "--target", TARGET, "--profile", "draft", ...flags], { env });
  const metadata = await run("cargo", ["metadata", "--quiet", "--format-version", "1", "--no-deps"], { env });
  return join(JSON.parse(/^\{.*/m.exec(metadata)[0]).target_directory, TARGET, "draft", "headwater.wasm");
}

/** Makes that wasm stand for both engines, since the size of a local download does not matter. */
export async function bindAsBoth(wasm, env) {
  rmSync(STAMP, { force: true });
  await run("wasm-bindgen", [wasm, "--target", "web", "--out-dir", join("pkg", "full")], { env });
  cpSync(join(root, "pkg", "full"), join(root, "pkg", "core"), { recursive: true });
}
