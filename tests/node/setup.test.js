// The set-up scripts: where a tool comes from, how a command is passed on, and what a step shows.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { WASM_BINDGEN, WASM_PACK, provide } from "../../scripts/setup/tools.mjs";
import { findOnPath, invocation, output, withPath } from "../../scripts/shell.mjs";
import { needsPosix, root, scratchFolder } from "../support.js";

const AWKWARD = ["two words", "", "C:\\My Files\\", 'say "hi" & go', "50% (a|b) ^c", "%PATH%", '\\"'];

function program(folder, name, body) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, name), body, { mode: 0o755 });
  return folder;
}

test("the PATH keeps its one spelling, and is searched under it", () => {
  const folder = program(scratchFolder(), "tool.cmd", "");
  const env = withPath([folder], { Path: "old" });
  assert.deepEqual(env, { Path: `${folder}${delimiter}old` });
  assert.equal(findOnPath(["tool"], env, "win32"), join(folder, "tool.cmd"));
  assert.equal(findOnPath(["tool"], env, "linux"), undefined);
});

test("on Windows a program gets no shell, and a batch file gets its arguments quoted for cmd", () => {
  const folder = join(scratchFolder(), "My Tools");
  for (const name of ["cargo.exe", "npm", "npm.cmd"]) program(folder, name, "");
  const onWindows = (command, ...args) => invocation(command, args, { env: { Path: folder } }, "win32");
  const [file, args, { shell }] = onWindows("cargo", ...AWKWARD);
  assert.deepEqual([file, args, shell], [join(folder, "cargo.exe"), AWKWARD, undefined]);

  const [cmd, [, , , line], { windowsVerbatimArguments }] = onWindows("npm", "--prefix=C:\\A B\\", 'x"&y');
  assert.deepEqual([cmd, windowsVerbatimArguments], ["cmd.exe", true]);
  const batch = join(folder, "npm.cmd").replaceAll(" ", "^ ");
  assert.equal(line, String.raw`"${batch} ^^^"--prefix=C:\A^^^ B\\^^^" ^^^"x\^^^"^^^&y^^^""`);
});

test("awkward arguments reach a script on this system whole, from a folder with a space", () => {
  const folder = program(join(scratchFolder(), "My Tools"), "echo.js", "console.log(JSON.stringify(process.argv))");
  program(folder, "repeat.cmd", '@node "%~dp0echo.js" %*\r\n');
  program(folder, "repeat", '#!/bin/sh\nexec node "$(dirname "$0")/echo.js" "$@"\n');
  assert.deepEqual(JSON.parse(output("repeat", AWKWARD, { env: withPath([folder]) })).slice(2), AWKWARD);
});

test("steps are numbered, and a program's output is shown only if it fails", () => {
  const script = `import { runSteps } from "./scripts/steps.mjs";
    import { run } from "./scripts/shell.mjs";
    const say = (status) => () => run("node", ["-e", "console.log(process.argv[1] * 111); process.exit(" + status + ")", String(status + 1)]);
    await runSteps({
      first: { title: "Sound", work: say(0) },
      second: { title: "Faulty", after: ["first"], work: say(1) },
      third: { title: "Never", after: ["second"], work: say(0) },
    });`;
  const { status, stdout, stderr } = spawnSync(process.execPath, ["--input-type=module", "-e", script], {
    cwd: root,
    encoding: "utf8",
  });
  assert.deepEqual([status, stdout], [1, ""]);
  assert.match(stderr, /^\[1\/3\] Sound\n.*\[2\/3\] Faulty\n.*^222$.*Step 2 failed: Faulty/ms);
  assert.doesNotMatch(stderr, /^111$|Never/m);
});

/** A tool under names that no real one has, whose programs are scripts that print a version. */
function standIn(real) {
  const programs = real.programs.map((name) => `mock-${name}`);
  const version = real.name.split("-").at(-1);
  const write = (folder, said = version) =>
    programs.map((name) => program(folder, name, `#!/bin/sh\necho ${name} ${said}\n`))[0];
  const tool = { ...real, programs, compiles: 0 };
  tool.compile = async (folder) => (tool.compiles++, write(join(folder, "bin")));
  const archive = (said) => {
    const folder = scratchFolder();
    write(join(folder, real.name), said);
    execFileSync("tar", ["-czf", "release.tar.gz", real.name], { cwd: folder });
    return readFileSync(join(folder, "release.tar.gz"));
  };
  return { tool, write, archive };
}

/** Provides a tool into an empty cache, twice, with a server of this test's own in place of the releases. */
async function providing(tool, respond, { env = process.env, patienceMs } = {}) {
  const [requests, notes] = [[], []];
  const server = createServer((request, response) => (requests.push(request.url), respond(response, request)));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const settings = {
    env: { ...env, HEADWATER_RELEASES: `http://127.0.0.1:${server.address().port}` },
    store: scratchFolder(),
    say: (text) => notes.push(text),
    patienceMs,
  };
  try {
    const folders = await provide(tool, settings);
    assert.deepEqual(await provide(tool, settings), folders);
    const version = output(tool.programs.at(-1), ["--version"], { env: withPath(folders, env) });
    return { version: version.split(" ")[1], requests, notes: notes.join("\n") };
  } finally {
    server.close().closeAllConnections();
  }
}

for (const real of [WASM_PACK, WASM_BINDGEN]) {
  const pinned = real.name.split("-").at(-1);

  test(`${real.name} on the PATH is used as it is`, needsPosix, async () => {
    const { tool, write } = standIn(real);
    const env = withPath([write(scratchFolder())]);
    const outcome = await providing(tool, (response) => response.writeHead(404).end(), { env });
    assert.deepEqual([outcome.requests, tool.compiles], [[], 0]);
  });

  test(`${real.name} is downloaded once, past a redirect, if the PATH's is too old`, needsPosix, async () => {
    const { tool, write, archive } = standIn(real);
    const respond = (response, { url }) =>
      url === "/stored" ? response.end(archive()) : response.writeHead(302, { location: "/stored" }).end();
    const outcome = await providing(tool, respond, { env: withPath([write(scratchFolder(), "0.2.9")]) });
    assert.deepEqual(outcome, { version: pinned, requests: [`/${real.release}`, "/stored"], notes: "" });
    assert.equal(tool.compiles, 0);
  });
}

test(
  "a download that is missing, silent, cut short or of another version ends in one compile",
  needsPosix,
  async () => {
    const { archive } = standIn(WASM_BINDGEN);
    const [sound, other] = [archive(), archive("0.1.0")];
    for (const [respond, reason, patienceMs] of [
      [(response) => response.writeHead(404).end(), /status 404/],
      [() => {}, /no answer/, 200],
      [(response) => response.write(sound.subarray(0, 50)), /no answer/, 200],
      [(response) => response.destroy(), /^No binary/],
      [(response) => response.end(sound.subarray(0, 50)), /could not be unpacked/],
      [(response) => response.end(other), /another version/],
    ]) {
      const { tool } = standIn(WASM_BINDGEN);
      const { notes, version } = await providing(tool, respond, { patienceMs });
      assert.match(notes, reason);
      assert.deepEqual([tool.compiles, tool.accepts(version)], [1, true], notes);
    }
  },
);

test("a slow download is waited for while it keeps coming", needsPosix, async () => {
  const { tool, archive } = standIn(WASM_PACK);
  const bytes = archive();
  async function trickle(response) {
    for (let at = 0; at < 25; at++) {
      response.write(bytes.subarray(at, at + 1));
      await sleep(100);
    }
    response.end(bytes.subarray(25));
  }
  assert.equal((await providing(tool, trickle, { patienceMs: 2000 })).notes, "");
});
