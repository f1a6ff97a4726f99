// Finds or installs what compiles Rust to wasm. It does nothing when all is in place.
//
// rustup is tried first. Where it cannot download the target, Debian's Rust is used, with a standard library built
// from its sources. What is built goes in a cache outside the checkout, which a clean clone reuses.

import { cpSync, existsSync, mkdirSync, readFileSync, readdirSync, readlinkSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { aptInstall, fail, findOnPath, output, root, run, withPath } from "./shell.mjs";

export const TARGET = "wasm32-unknown-unknown";
const DEBIAN_RUST = ["rustc-web", "cargo-web", "rust-web-src", "rust-web-llvm", "rust-web-clippy"];
const cache = join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "headwater");

/** The environment in which cargo, wasm-pack and wasm-bindgen build for wasm. */
export function wasmEnvironment() {
  if (!output("cargo", ["--version"])) fail("Headwater needs Rust. Install it from https://rustup.rs, then try again.");
  const tools = join(cache, "tools");
  const env = withPath([join(tools, "bin")], compilerEnvironment());
  const bindgen = /name = "wasm-bindgen"\r?\nversion = "(.+)"/.exec(readFileSync(join(root, "Cargo.lock"), "utf8"))[1];
  const install = (...crate) => {
    console.error(`Building ${crate[0]} into ${tools}. This takes a few minutes, once.`);
    // Unoptimised, these build several times faster and are still quick to run.
    run("cargo", ["install", "--debug", "--force", "--root", tools, ...crate], { cwd: homedir() });
  };
  if (!output("wasm-pack", ["--version"], { env })) install("wasm-pack");
  if (!output("wasm-bindgen", ["--version"], { env })?.endsWith(bindgen))
    install("wasm-bindgen-cli", "--version", bindgen);
  return env;
}

function targetFolder(env) {
  return output("rustc", ["--print", "target-libdir", "--target", TARGET], { env });
}

function hasTarget(env) {
  const folder = targetFolder(env);
  return folder !== null && existsSync(folder) && readdirSync(folder).some((file) => file.startsWith("libstd-"));
}

function compilerEnvironment() {
  if (hasTarget(process.env)) return process.env;
  const debian = {
    ...withPath(["/usr/bin"]),
    CARGO_TARGET_DIR: join(process.env.CARGO_TARGET_DIR ?? join(root, "target"), "debian"),
  };
  const isDebianReady = () => existsSync("/usr/bin/cargo-clippy") && hasTarget(debian) && !missingLinker(debian);
  if (isDebianReady()) return debian;
  console.error(`Adding the ${TARGET} target with rustup.`);
  if (output("rustup", ["target", "add", TARGET], { timeout: 180_000 }) !== null) return process.env;

  const reason = "rustup could not fetch the wasm target, so Debian's Rust will build for it.";
  if (output("dpkg", ["--verify", ...DEBIAN_RUST]) === null) aptInstall(DEBIAN_RUST, reason);
  const linker = missingLinker(debian);
  if (linker) aptInstall([linker], "Debian's Rust needs a linker for wasm.");
  if (!hasTarget(debian)) buildStandardLibrary(debian);
  return debian;
}

/** The package that Debian's `rust-lld` link points into, if it is not installed. */
function missingLinker(env) {
  const link = join(output("rustc", ["--print", "target-libdir"], { env }), "..", "bin", "rust-lld");
  if (existsSync(link)) return null;
  try {
    return `lld-${/\d+$/.exec(readlinkSync(link))[0]}`;
  } catch {
    // Without the link, the compiler's own LLVM version names the package.
    const name = `lld-${/LLVM version: (\d+)/.exec(output("rustc", ["-vV"], { env }))[1]}`;
    return findOnPath([name]) ? null : name;
  }
}

function buildStandardLibrary(debian) {
  console.error("Building Rust's standard library for wasm. This takes about two minutes, once.");
  const crate = join(cache, "std");
  const staged = join(crate, "staged");
  mkdirSync(join(crate, "src"), { recursive: true });
  writeFileSync(join(crate, "Cargo.toml"), '[package]\nname = "empty"\nedition = "2024"\n[workspace]\n');
  writeFileSync(join(crate, "src", "lib.rs"), "");
  const env = {
    ...debian,
    CARGO_TARGET_DIR: join(crate, "target"),
    RUSTC_BOOTSTRAP: "1",
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS: "-Cembed-bitcode=yes",
  };
  run("cargo", ["build", "--release", "--target", TARGET, "-Zbuild-std=std,panic_abort,test"], { cwd: crate, env });

  rmSync(staged, { recursive: true, force: true });
  const built = join(crate, "target", TARGET, "release");
  for (const file of readdirSync(built, { recursive: true })) {
    const name = file.split("/").at(-1);
    if (/\.(rlib|rmeta)$/.test(name) && !name.startsWith("libempty")) cpSync(join(built, file), join(staged, name));
  }
  const folder = targetFolder(debian);
  if (process.getuid?.() !== 0) {
    fail(`Run this to install it, then try again:\n\n    sudo mkdir -p ${folder} && sudo cp ${staged}/* ${folder}\n`);
  }
  cpSync(staged, folder, { recursive: true });
}
