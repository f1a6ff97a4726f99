// A project outside the checkout that uses the package.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { invocation } from "../../scripts/shell.mjs";
import { fixture, root, scratchFolder } from "../support.js";

export function emptyProject() {
  const folder = scratchFolder();
  writeFileSync(join(folder, "package.json"), '{"type": "module"}');
  return folder;
}

/** One that has the checkout itself as its `headwater`. */
export function linkedProject() {
  const folder = emptyProject();
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(root, join(folder, "node_modules", "headwater"), "junction");
  return folder;
}

/** Compiles a TypeScript file in a project, strictly, into the .js beside it. */
export function assertCompiles(folder, file) {
  const types = ["--typeRoots", join(root, "node_modules", "@types"), "--types", "node", "--skipLibCheck"];
  const flags = ["--strict", "--module", "nodenext", "--target", "esnext", ...types];
  const { status, stdout } = spawnSync(...invocation("tsc", [...flags, file], { cwd: folder, encoding: "utf8" }));
  assert.equal(status, 0, stdout);
}

export function assertFirstProgramRuns(folder) {
  cpSync(fixture("v1/program.ts"), join(folder, "program.ts"));
  assertCompiles(folder, "program.ts");
  const args = ["program.js", fixture("village.inp"), fixture("village.csv")];
  const { stdout, stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8" });
  assert.equal(stdout, "The program ran to its end.\n", stderr);
}
