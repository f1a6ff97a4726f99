// Headwater installed outside the checkout: from a tarball, from git, and as a crate.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, symlinkSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { findOnPath } from "../../scripts/shell.mjs";
import { assertCompiles, assertFirstProgramRuns, emptyProject } from "../node/consumer.js";
import { fixture, root, scratchFolder } from "../support.js";

// As from a fresh terminal, without what `npm test` passes down.
const cleanEnv = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|command|config_(local_)?prefix)/.test(name)),
);

// The copies share the dependencies that the checkout has compiled.
cleanEnv.CARGO_TARGET_DIR ??= join(root, "target");

function run(cwd, [command, ...args], env = cleanEnv) {
  return execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe", maxBuffer: 1e8 });
}

/** The files as they are now, committed or not. */
function filesCopy() {
  const folder = scratchFolder();
  const files = run(root, ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]).split("\0");
  for (const file of files.filter((name) => name && existsSync(join(root, name))))
    cpSync(join(root, file), join(folder, file));
  return folder;
}

function repositoryCopy() {
  const folder = filesCopy();
  const git = (...args) => run(folder, ["git", "-c", "user.name=Test", "-c", "user.email=test@example.org", ...args]);
  git("init", "-q");
  git("add", ".");
  git("commit", "-qm", "Copy");
  return pathToFileURL(folder).href;
}

function installed(specifier, env) {
  const folder = emptyProject();
  run(folder, ["npm", "install", "--no-audit", "--no-fund", specifier], env);
  return folder;
}

async function assertWorks(folder, env = cleanEnv) {
  const headwater = join(folder, "node_modules", ".bin", "headwater");
  assert.match(run(folder, [headwater, "--help"], env), /headwater locate NETWORK.inp READINGS/);
  assert.match(
    run(folder, [headwater, "locate", fixture("village.inp"), fixture("village.csv")], env),
    /95% set: .*Green/,
  );
  const json = (...args) => JSON.parse(run(folder, [headwater, ...args, "--json"], env));
  assert.equal(json("drill", fixture("village.inp"), fixture("village.csv"), "--spills", "2").trials.length, 2);
  assert.equal(json("place", fixture("village.inp"), "--sensors", "2").sensors.length, 2);
  assertFirstProgramRuns(folder);

  const server = spawn(headwater, ["serve", "--port", "0"], { cwd: folder, env });
  try {
    const [, port] = /http:\/\/127\.0\.0\.1:(\d+)\//.exec(String(await once(server.stdout, "data")));
    const status = async (path) =>
      (await once(get({ host: "127.0.0.1", port, path, agent: false }), "response"))[0].resume().statusCode;
    const paths = ["/", "/headwater.html", "/package.json", "/../package.json", "/%2e%2e/lib/cli.js", "/%"];
    assert.deepEqual(await Promise.all(paths.map(status)), [200, 200, 404, 404, 404, 404]);
  } finally {
    server.kill();
  }
}

test("the tarball works with no Rust, and exports the typed engine", async () => {
  // npm builds before it packs. That is done in a copy, where it cannot disturb other tests, with the engine as built.
  const packed = filesCopy();
  cpSync(join(root, "pkg"), join(packed, "pkg"), { recursive: true });
  const tarball = join(packed, run(packed, ["npm", "pack", "--silent"]).trim().split("\n").at(-1));
  const bin = scratchFolder();
  for (const program of [process.execPath, findOnPath(["npm"]), findOnPath(["sh"])])
    symlinkSync(program, join(bin, program.split("/").at(-1)));
  const withoutRust = { ...cleanEnv, PATH: bin };
  const folder = installed(tarball, withoutRust);
  await assertWorks(folder, withoutRust);

  const script = `import { locate, openCase } from "headwater";
    const { posterior } = await locate((await openCase("{}")).case);
    export const sweeps: number = posterior.sweeps;
    // @ts-expect-error: a verdict is no number
    export const verdict: number = posterior.verdict;`;
  writeFileSync(join(folder, "script.ts"), script);
  assertCompiles(folder, "script.ts");
});

test("an install from a git URL builds and works", async () => {
  await assertWorks(installed(`git+${repositoryCopy()}`));
});

test("the crate works as a git dependency", () => {
  const folder = scratchFolder();
  writeFileSync(
    join(folder, "Cargo.toml"),
    `[package]\nname = "user"\nedition = "2024"\n[dependencies]\nheadwater = { git = "${repositoryCopy()}" }\n`,
  );
  for (const [from, to] of [["examples/locate.rs", "src/main.rs"], ["tests/fixtures/v1/four-nodes.json"]]) {
    cpSync(join(root, from), join(folder, to ?? from));
  }
  assert.match(run(folder, ["cargo", "run", "--quiet"]), /^The source is node 2/);
});
