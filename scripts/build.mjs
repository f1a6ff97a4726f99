// `npm run build`: all that ships.

import { bundlePage, bundleRest } from "./bundle.mjs";
import { builtFrom, fingerprint, markBuilt, pack, shrink } from "./engine.mjs";
import { compilerEnvironment } from "./setup/compiler.mjs";
import { ensurePackages } from "./setup/packages.mjs";
import { WASM_BINDGEN, WASM_PACK, provide } from "./setup/tools.mjs";
import { withPath } from "./shell.mjs";
import { runSteps } from "./steps.mjs";

const sources = fingerprint();
const engineSteps = {
  compiler: { title: "Finding Rust's compiler for wasm", work: compilerEnvironment },
  env: {
    title: "Finding wasm-pack and wasm-bindgen",
    after: ["compiler"],
    work: async ({ compiler }) =>
      withPath((await Promise.all([provide(WASM_PACK), provide(WASM_BINDGEN)])).flat(), compiler),
  },
  full: { title: "Compiling the full engine", after: ["env"], work: ({ env }) => pack("full", env) },
  shrunk: { title: "Shrinking the full engine", after: ["full", "packages"], work: () => shrink("full") },
  core: { title: "Compiling the core engine", after: ["full"], work: ({ env }) => pack("core", env) },
  engines: {
    title: "Shrinking the core engine",
    after: ["core", "shrunk"],
    work: () => shrink("core").then(() => markBuilt(sources)),
  },
};

await runSteps({
  packages: { title: "Installing the npm packages", work: ensurePackages },
  ...(builtFrom() === sources ? {} : engineSteps),
  page: { title: "Bundling the site and the command line", after: ["packages", "engines"], work: bundlePage },
  rest: { title: "Bundling the one-file copy and the types", after: ["page"], work: bundleRest },
});
