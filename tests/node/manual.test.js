// The manual's commands run, and its links to files lead somewhere.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { test } from "node:test";
import { openCase } from "../../lib/api.js";
import { manualPages, needsPosix, readText, root, scratchFolder } from "../support.js";
import { linkedProject } from "./consumer.js";

const pages = manualPages();
const blocks = (language) =>
  pages.flatMap(({ text }) =>
    [...text.matchAll(new RegExp(`\`\`\`${language}\\n(.*?)\`\`\``, "gs"))].map((match) => match[1]),
  );

test("every link to a file or a heading leads to one, and the README lists every page", () => {
  for (const { path, text } of pages) {
    for (const [, file, heading] of text.matchAll(/\]\((?!http)([^)#]*)(?:#([^)]+))?\)/g)) {
      const target = file ? join(dirname(path), file) : path;
      assert.ok(existsSync(target), `${path}: ${file}`);
      if (heading) assert.match(readText(target), new RegExp(`^#+ ${heading.replaceAll("-", ".")}$`, "im"), path);
    }
    assert.ok(!path.includes("docs") || pages[0].text.includes(path.slice(root.length).replaceAll("\\", "/")), path);
  }
});

test("every command but npm's and cargo's runs", needsPosix, () => {
  const bin = scratchFolder();
  writeFileSync(join(bin, "headwater"), `#!/bin/sh\nexec node "${join(root, "lib", "cli.js")}" "$@"\n`, {
    mode: 0o755,
  });
  const { scripts } = JSON.parse(readText(join(root, "package.json")));
  const commands = blocks("sh").flatMap((block) => block.trim().split("\n"));
  assert.ok(commands.length > 10);
  for (const command of commands) {
    // The scripts run this test or take minutes, tests/install does the installing and serving, and
    // scripts/test.mjs runs cargo's commands, when what they need is compiled.
    const script = /^npm (?:run )?(?!pack|install)(\w+)/.exec(command)?.[1];
    if (script) assert.ok(script in scripts, command);
    if (/^(npm|cargo|headwater serve)/.test(command)) continue;
    const { status, stderr } = spawnSync("sh", ["-c", command], {
      cwd: root,
      env: { ...process.env, PATH: bin + delimiter + process.env.PATH },
      encoding: "utf8",
    });
    assert.equal(status, 0, `${command}\n${stderr}`);
  }
});

test("every script runs, and every case file opens", async () => {
  const folder = linkedProject();
  assert.ok(blocks("js").length > 0 && blocks("json").length > 0);
  for (const script of blocks("js")) {
    writeFileSync(join(folder, "script.mjs"), script);
    const { stdout, stderr } = spawnSync(process.execPath, [join(folder, "script.mjs")], {
      cwd: root,
      encoding: "utf8",
    });
    assert.match(stdout, /The source/, stderr);
  }
  for (const json of blocks("json")) assert.deepEqual((await openCase(json)).warnings, []);
});
