// Finds or installs what compiles Rust to wasm. It does nothing when all is in place.
//
// rustup is tried first. Where it cannot download the target, Debian's Rust is used, with a standard library built
// from its sources.

import { cpSync, existsSync, mkdirSync, readdirSync, readlinkSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cache, findOnPath, output, root, run, withPath } from "../shell.mjs";
import { note } from "../steps.mjs";
import { aptInstall } from "./packages.mjs";

export const TARGET = "wasm32-unknown-unknown";
const DEBIAN_RUST = ["rustc-web", "cargo-web", "rust-web-src", "rust-web-llvm", "rust-web-clippy"];

function targetFolder(env) {
  return output("rustc", ["--print", "target-libdir", "--target", TARGET], { env });
}

function hasTarget(env) {
  const folder = targetFolder(env);
  return folder !== null && existsSync(folder) && readdirSync(folder).some((file) => file.startsWith("libstd-"));
}

/** The environment in which cargo builds for wasm. */
export async function compilerEnvironment() {
  if (!output("cargo", ["--version"])) {
    throw new Error("Headwater needs Rust. Install it from https://rustup.rs, then try again.");
  }
  if (hasTarget(process.env)) return process.env;
  const debian = {
    ...withPath(["/usr/bin"]),
    CARGO_TARGET_DIR: join(process.env.CARGO_TARGET_DIR ?? join(root, "target"), "debian"),
  };
  const isDebianReady = () => existsSync("/usr/bin/cargo-clippy") && hasTarget(debian) && !missingLinker(debian);
  if (isDebianReady()) return debian;
  note(`Adding the ${TARGET} target with rustup.`);
  const refusal = await run("rustup", ["target", "add", TARGET], { timeout: 180_000 }).then(
    () => null,
    (error) => error,
  );
  if (!refusal) return process.env;
  if (!findOnPath(["apt-get"])) throw refusal;

  const reason = "rustup could not fetch the wasm target, so Debian's Rust will build for it.";
  if (output("dpkg", ["--verify", ...DEBIAN_RUST]) === null) await aptInstall(DEBIAN_RUST, reason);
  const linker = missingLinker(debian);
  if (linker) await aptInstall([linker], "Debian's Rust needs a linker for wasm.");
  if (!hasTarget(debian)) await buildStandardLibrary(debian);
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

async function buildStandardLibrary(debian) {
  note("Building Rust's standard library for wasm. This takes about two minutes, once.");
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
  await run("cargo", ["build", "--release", "--target", TARGET, "-Zbuild-std=std,panic_abort,test"], {
    cwd: crate,
    env,
  });

  rmSync(staged, { recursive: true, force: true });
  const built = join(crate, "target", TARGET, "release");
  for (const file of readdirSync(built, { recursive: true })) {
    const name = file.split("/").at(-1);
    if (/\.(rlib|rmeta)$/.test(name) && !name.startsWith("libempty")) cpSync(join(built, file), join(staged, name));
  }
  const folder = targetFolder(debian);
  if (process.getuid?.() !== 0) {
    throw new Error(
      `Run this to install it, then try again:\n\n    sudo mkdir -p ${folder} && sudo cp ${staged}/* ${folder}`,
    );
  }
  cpSync(staged, folder, { recursive: true });
}
