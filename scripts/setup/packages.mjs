// Installs packages from npm and from Debian.

import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { findOnPath, root, run } from "../shell.mjs";
import { note } from "../steps.mjs";

/** Installs the npm packages, unless they were installed from this lock file or npm is installing them now. */
export async function ensurePackages() {
  const isNpmInstalling = process.env.npm_lifecycle_event === "prepare" && existsSync(join(root, "node_modules/vite"));
  const stamp = join(root, "node_modules", ".installed-from");
  const lock = readFileSync(join(root, "package-lock.json"), "utf8");
  if (isNpmInstalling || (existsSync(stamp) && readFileSync(stamp, "utf8") === lock)) return;
  // A global install from git passes its own settings down, and they would send the packages elsewhere.
  const local = ["--global=false", "--location=project", `--prefix=${root}`, "--include=dev", "--dry-run=false"];
  await run("npm", ["ci", "--ignore-scripts", "--no-audit", "--no-fund", ...local]);
  writeFileSync(stamp, lock);
}

/** Installs Debian packages, or says how to if this user may not. */
export async function aptInstall(packages, reason) {
  const args = ["install", "-y", "--no-install-recommends", ...packages];
  if (!findOnPath(["apt-get"]))
    throw new Error(`${reason} Install your system's equivalent of: ${packages.join(", ")}.`);
  if (process.getuid?.() !== 0) {
    throw new Error(`${reason} Run this, then try again:\n\n    sudo apt-get ${args.join(" ")}`);
  }
  note(`${reason} Installing ${packages.join(", ")}.`);
  const options = { env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } };
  await run("apt-get", ["update", "-qq"], options);
  await run("apt-get", ["-qq", ...args], options);
}
