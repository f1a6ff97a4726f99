// Running other programs, for the set-up, build and test scripts.

import { spawn, spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { batchCommand } from "./windows.mjs";

export const root = fileURLToPath(new URL("..", import.meta.url));
/** Outside the checkout, so that a clean clone reuses what was installed. */
export const cache = resolve(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "headwater");

/** Windows spells it `Path`. A copy of the environment that held both spellings would pass on only one. */
function pathName(env) {
  return "PATH" in env ? "PATH" : (Object.keys(env).find((name) => name.toUpperCase() === "PATH") ?? "PATH");
}

/** The environment, with `folders` first on the PATH. */
export function withPath(folders, env = process.env) {
  const copy = { ...env };
  const name = pathName(copy);
  return { ...copy, [name]: [...folders, copy[name]].filter(Boolean).join(delimiter) };
}

/** The file of the first of these programs that is on the PATH. */
export function findOnPath(names, env = process.env, platform = process.platform) {
  const folders = (env[pathName(env)] ?? "").split(delimiter).filter(Boolean);
  const endings = platform === "win32" ? [".exe", ".cmd", ".bat"] : [""];
  return names
    .flatMap((name) => folders.flatMap((folder) => endings.map((ending) => resolve(folder, name + ending))))
    .find(isFile);
}

function isFile(path) {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The arguments for `spawn`. Only batch files, such as npm and the tools that it installs on Windows, need a shell. */
export function invocation(command, args, options = {}, platform = process.platform) {
  const env = withPath([join(root, "node_modules", ".bin")], options.env);
  const file = findOnPath([command], env, platform) ?? command;
  const settings = { cwd: root, ...options, env };
  if (platform !== "win32" || !/\.(cmd|bat)$/i.test(file)) return [file, args, settings];
  return ["cmd.exe", ["/d", "/s", "/c", batchCommand(file, args)], { ...settings, windowsVerbatimArguments: true }];
}

export function fail(message) {
  console.error(`\n${message}`);
  process.exit(1);
}

/** What a command prints, or null if it is absent or fails. */
export function output(command, args, options = {}) {
  const { status, stdout } = spawnSync(...invocation(command, args, { encoding: "utf8", ...options }));
  return status === 0 ? stdout.trim() : null;
}

const running = new Set();
process.on("exit", () => running.forEach((child) => child.kill()));

/** Runs a command out of view, and gives all that it printed. If it fails, so does this, with that log. */
export function run(command, args, options = {}) {
  const child = spawn(...invocation(command, args, { stdio: ["ignore", "pipe", "pipe"], ...options }));
  running.add(child);
  let log = "";
  for (const stream of [child.stdout, child.stderr]) stream?.setEncoding("utf8").on("data", (text) => (log += text));
  return new Promise((succeed, reject) => {
    const refuse = (why) => reject(new Error(`${log}\nFailed (${why}): ${[command, ...args].join(" ")}`.trim()));
    child.on("error", (error) => refuse(error.message));
    child.on("close", (status, signal) => (status === 0 ? succeed(log) : refuse(signal ?? `exit status ${status}`)));
  }).finally(() => running.delete(child));
}
