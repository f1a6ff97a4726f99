// The crate's files name what they use, use no layer above them, and form no cycle. oxlint does the like for the page.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";

const SOURCE = new URL("../../src/", import.meta.url);
const TOOLS = ["arrays", "words", "sort", "dice", "components", "error", "limits"];
const LAYERS = [...TOOLS, "case", "import", "flow", "answer", "binary", "dilution", "solver", "response", "wasm"];
const USE = /^\s*(pub\S* )?use ([^;]+);/gm;

/** By module, as `crate::a::b`: its code, without comments and unit tests. */
const code = new Map(
  readdirSync(SOURCE, { recursive: true })
    .map((file) => file.replaceAll("\\", "/"))
    .filter((file) => file.endsWith(".rs"))
    .map((file) => [
      `crate/${file}`.replace(/(\/mod|\/lib)?\.rs$/, "").replaceAll("/", "::"),
      readFileSync(new URL(file, SOURCE), "utf8")
        .replaceAll(/\/\/.*/g, "")
        .split("#[cfg(test)]")[0],
    ]),
);

const parent = (path) => path.replace(/::[^:]+$/, "");
const last = (path) => path.split("::").at(-1);

/** `a::{b, c::{d}}` as `a::b` and `a::c::d`. */
function expand(tree) {
  const flatter = tree.replace(/([\w:]*)\{([^{}]*)\}/, (_, stem, list) =>
    list.replaceAll(/[^,\s][^,]*/g, (leaf) => stem + leaf),
  );
  return flatter === tree ? tree.split(",").map((path) => path.trim().replace(/::self$| as .*/, "")) : expand(flatter);
}

function absolute(module, path) {
  if (path.startsWith("super::")) return path.replace("super", parent(module));
  if (path.startsWith("crate::")) return path;
  return code.has(`${module}::${path.split("::")[0]}`) ? `${module}::${path}` : undefined;
}

function declared(module, isPublic) {
  const lines = [...code.get(module).matchAll(USE)].filter(([, visibility]) => Boolean(visibility) === isPublic);
  return lines.flatMap(([, , tree]) => expand(tree)).flatMap((path) => absolute(module, path) ?? []);
}

/** The paths in the crate that a module's own code uses. What it only exports again does not count. */
function used(module) {
  const body = code.get(module).replaceAll(USE, "");
  const inline = (body.match(/(?<![\w:])[a-z_]+(::\w+)+/g) ?? []).flatMap((path) => absolute(module, path) ?? []);
  const exported = declared(module, true).filter((path) => body.split(/\W+/).includes(last(path)));
  return [...declared(module, false), ...inline, ...exported];
}

/** The module that defines what a path names. */
function home(path) {
  if (code.has(path)) return path;
  if (!code.has(parent(path))) return home(parent(path));
  const exported = declared(parent(path), true);
  const starred = exported.filter((each) => last(each) === "*").flatMap((each) => declared(parent(each), true));
  const original = [...exported, ...starred].find((each) => last(each) === last(path));
  return original ? home(original) : parent(path);
}

const modules = [...code.keys()].filter((module) => module !== "crate");

test("a module names the layer that it uses, which is not above its own", () => {
  const layer = (path) => LAYERS.indexOf(path.split("::")[1]);
  const faults = modules.flatMap((module) =>
    used(module)
      .filter((path) => layer(path) < 0 || layer(path) > layer(module))
      .map((path) => `${module} uses ${path}`),
  );
  assert.deepEqual(faults, []);
});

test("no files use each other in a cycle", () => {
  const cleared = new Set();
  const visit = (module, trail) => {
    assert.ok(!trail.includes(module), [...trail.slice(trail.indexOf(module)), module].join(" → "));
    if (cleared.has(module)) return;
    for (const next of used(module).map(home)) if (next !== module) visit(next, [...trail, module]);
    cleared.add(module);
  };
  for (const module of modules) visit(module, []);
  assert.equal(cleared.size, modules.length);
});
