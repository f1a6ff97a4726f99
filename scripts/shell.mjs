// Running other programs, for the set-up, build and test scripts.

import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/** The environment, with `folders` first on the PATH. */
export function withPath(folders, env = process.env) {
  return { ...env, PATH: [...folders, env.PATH].join(delimiter) };
}

function spawn(command, args, options) {
  const env = withPath([join(root, "node_modules", ".bin")], options.env);
  // On Windows, npm and the tools that it installs are batch files.
  return spawnSync(command, args, { cwd: root, shell: process.platform === "win32", ...options, env });
}

export function fail(message) {
  console.error(`\n${message}`);
  process.exit(1);
}

/** Runs a command in view, and stops the script if it fails. Its output goes to stderr where `quietStdout` is set. */
export function run(command, args, { quietStdout = false, ...options } = {}) {
  const { status, error } = spawn(command, args, { stdio: ["ignore", quietStdout ? 2 : 1, 2], ...options });
  if (status !== 0) fail(`Failed: ${command} ${args.join(" ")}${error ? ` (${error.message})` : ""}`);
}

/** What a command prints, or null if it is absent or fails. */
export function output(command, args, options = {}) {
  const { status, stdout } = spawn(command, args, { encoding: "utf8", ...options });
  return status === 0 ? stdout.trim() : null;
}

export function findOnPath(names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** Installs Debian packages, or says how to if this user may not. */
export function aptInstall(packages, reason) {
  const args = ["install", "-y", "--no-install-recommends", ...packages];
  if (!findOnPath(["apt-get"])) fail(`${reason} Install your system's equivalent of: ${packages.join(", ")}.`);
  if (process.getuid?.() !== 0) fail(`${reason} Run this, then try again:\n\n    sudo apt-get ${args.join(" ")}\n`);
  console.error(`${reason} Installing ${packages.join(", ")}.`);
  const options = { quietStdout: true, env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } };
  run("apt-get", ["update", "-qq"], options);
  run("apt-get", ["-qq", ...args], options);
}

/** Installs the npm packages, unless they were installed from this lock file or npm is installing them now. */
export function ensurePackages() {
  const isNpmInstalling = process.env.npm_lifecycle_event === "prepare" && existsSync(join(root, "node_modules/vite"));
  const stamp = join(root, "node_modules", ".installed-from");
  const lock = readFileSync(join(root, "package-lock.json"), "utf8");
  if (isNpmInstalling || (existsSync(stamp) && readFileSync(stamp, "utf8") === lock)) return;
  // A global install from git passes its own settings down, and they would send the packages elsewhere.
  const local = ["--global=false", "--location=project", `--prefix=${root}`, "--include=dev", "--dry-run=false"];
  run("npm", ["ci", "--ignore-scripts", "--no-audit", "--no-fund", ...local], { quietStdout: true });
  writeFileSync(stamp, lock);
}
