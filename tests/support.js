// What the Node tests, the browser tests and the benchmark share.

import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import sirv from "sirv";
import { root } from "../scripts/shell.mjs";

export { root };

/** The path of a file in the reference data beside the checkout. */
export function shared(path) {
  return join(root, "..", "shared", path);
}

/** Options for a test that needs the reference data. */
export const needsShared = { skip: !existsSync(shared(".")) && "../shared is absent" };

/** Options for a test that writes shell scripts. */
export const needsPosix = { skip: process.platform === "win32" && "it needs a POSIX shell" };

export function fixture(path) {
  return join(root, "tests", "fixtures", path);
}

export function readText(path) {
  return readFileSync(path, "utf8");
}

const folders = [];
process.on("exit", () => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A new folder that is removed when the process ends. */
export function scratchFolder() {
  folders.push(mkdtempSync(join(tmpdir(), "headwater-")));
  return folders.at(-1);
}

let scratch;
export function scratchFile(name, content) {
  const path = join((scratch ??= scratchFolder()), name);
  writeFileSync(path, content);
  return path;
}

export function headwater(...args) {
  return spawnSync(process.execPath, [join(root, "lib", "cli.js"), ...args], { encoding: "utf8", maxBuffer: 1e8 });
}

/** The JSON that `headwater locate` prints, with its warnings, and its probabilities by ID. */
export function locateJson(...args) {
  const { status, stdout, stderr } = headwater("locate", ...args, "--json");
  if (status !== 0) throw new Error(stderr);
  const result = JSON.parse(stdout);
  return { ...result, stderr, of: Object.fromEntries(result.nodes.map((node) => [node.id, node.probability])) };
}

/** Serves a folder from a sub-path with no special headers, as a plain static host would. */
export async function serve(folder = join(root, "dist"), port = 0) {
  const files = sirv(folder, { dev: true });
  const server = createServer((request, response) => {
    if (!request.url.startsWith("/course/water/")) return response.writeHead(404).end();
    request.url = request.url.slice("/course/water".length);
    return files(request, response);
  });
  await once(server.listen(Number(port), "127.0.0.1"), "listening");
  const close = () => server.close().closeAllConnections();
  return { url: `http://127.0.0.1:${server.address().port}/course/water/`, close };
}

/** Numbers from 0 to 1, the same for the same seed. */
export function seededRandom(seed) {
  let state = seed;
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}

/** The case as sensors that say only yes or no would report it. */
export function withoutConcentrations(source) {
  return { ...source, sensors: source.sensors.map(({ node, readings }) => ({ node, readings })) };
}

/** The README, and then every other page of the manual. */
export function manualPages() {
  const docs = readdirSync(join(root, "docs")).filter((file) => file.endsWith(".md"));
  const paths = ["README.md", "NOTICE.md", ...docs.map((file) => join("docs", file))].map((file) => join(root, file));
  return paths.map((path) => ({ path, text: readText(path) }));
}
