// Finds wasm-pack and wasm-bindgen: on the PATH, in the cache, as released binaries, or at worst by compiling them.

import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cache, findOnPath, output, root, run, withPath } from "../shell.mjs";
import { note } from "../steps.mjs";
import { SYSTEM, downloadPrograms } from "./download.mjs";

const RELEASES = "https://github.com/wasm-bindgen";
const PACK = "0.15.1";
/** The program must be of just the library's version. */
const BINDGEN = /name = "wasm-bindgen"\r?\nversion = "(.+)"/.exec(readFileSync(join(root, "Cargo.lock"), "utf8"))[1];

export const WASM_PACK = {
  name: `wasm-pack-${PACK}`,
  programs: ["wasm-pack"],
  // Older ones know no custom profiles.
  accepts: (version) => version.localeCompare("0.14", "en", { numeric: true }) > 0,
  release: `wasm-pack/releases/download/v${PACK}/wasm-pack-v${PACK}-${SYSTEM}.tar.gz`,
  compile: (folder) => cargoInstall(folder, ["wasm-pack", "--version", PACK]),
};

export const WASM_BINDGEN = {
  name: `wasm-bindgen-${BINDGEN}`,
  programs: ["wasm-bindgen", "wasm-bindgen-test-runner"],
  accepts: (version) => version === BINDGEN,
  release: `wasm-bindgen/releases/download/${BINDGEN}/wasm-bindgen-${BINDGEN}-${SYSTEM}.tar.gz`,
  compile(folder) {
    const programs = this.programs.flatMap((program) => ["--bin", program]);
    return cargoInstall(folder, ["wasm-bindgen-cli", "--version", BINDGEN, "--no-default-features", ...programs]);
  },
};

/** Serves `npm start` and `npm run dev`. It shares the whole tool's folder, where that may later replace it. */
export const BARE_BINDGEN = {
  ...WASM_BINDGEN,
  needed: ["wasm-bindgen"],
  compile(folder) {
    const crate = join(folder, "source");
    const manifest = `[package]\nname = "wasm-bindgen"\nversion = "${BINDGEN}"\nedition = "2024"\n[workspace]\n`;
    cpSync(new URL("bindgen.rs", import.meta.url), join(crate, "src", "main.rs"));
    writeFileSync(join(crate, "Cargo.toml"), `${manifest}[dependencies]\nwasm-bindgen-cli-support = "=${BINDGEN}"\n`);
    return cargoInstall(folder, ["--path", crate]).finally(() => rmSync(crate, { recursive: true, force: true }));
  },
};

/** Unoptimised, the tools compile several times faster and are still quick to run. */
function cargoInstall(folder, crate) {
  const env = { ...process.env, CARGO_PROFILE_DEV_DEBUG: "false", CARGO_INCREMENTAL: "0" };
  return run("cargo", ["install", "--debug", "--force", "--root", folder, ...crate], { cwd: folder, env });
}

function isUsable({ programs, needed = programs, accepts }, env) {
  const version = output(needed[0], ["--version"], { env })?.split(" ")[1];
  return version !== undefined && accepts(version) && needed.every((program) => findOnPath([program], env));
}

/**
 * Makes a tool available, and gives the folders that must come first on the PATH for it.
 * HEADWATER_RELEASES names a mirror of the releases, or with `none` forbids downloads.
 */
export async function provide(tool, { env = process.env, store = join(cache, "tools"), patienceMs, say = note } = {}) {
  if (isUsable(tool, env)) return [];
  const folder = join(store, tool.name);
  const bin = join(folder, "bin");
  const isCached = () => isUsable(tool, withPath([bin], env));
  if (isCached()) return [bin];
  try {
    const releases = env.HEADWATER_RELEASES || RELEASES;
    if (releases === "none") throw new Error("downloads are turned off");
    if (!SYSTEM) throw new Error("there is none for this system");
    await downloadPrograms(`${releases}/${tool.release}`, tool.programs, bin, patienceMs);
    if (isCached()) return [bin];
    throw new Error("it does not run here, or is of another version");
  } catch (error) {
    say(`No binary of ${tool.name} (${error.cause?.code ?? error.message}). Compiling it, once, into ${folder}.`);
  }
  mkdirSync(folder, { recursive: true });
  await tool.compile(folder);
  return [bin];
}
