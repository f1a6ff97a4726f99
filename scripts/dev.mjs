// `npm run dev`: serves the sources, and reloads the page when Rust, TypeScript or a style changes.

import { relative } from "node:path";
import { draftSteps } from "./draft.mjs";
import { ensurePackages } from "./setup/packages.mjs";
import { root } from "./shell.mjs";
import { runSteps, secondsSince } from "./steps.mjs";

/** In small pieces, so that an edit compiles few of them again. */
const PIECEMEAL = ["incremental=true", "codegen-units=256"].map(
  (line) => `--config=profile.draft.package.headwater.${line}`,
);

const { engine: recompile } = await runSteps({
  packages: { title: "Installing the npm packages", work: ensurePackages },
  ...draftSteps(PIECEMEAL),
});

const { createServer } = await import("vite");
// pkg/ is written a file at a time, so the page is told only once it is whole.
const isBuilt = (file) => /^(target|pkg|dist|lib|test-results)([\\/]|$)/.test(relative(root, file));
const server = await createServer({
  root,
  clearScreen: false,
  server: { host: "127.0.0.1", watch: { ignored: isBuilt } },
});

async function refreshEngine() {
  const began = performance.now();
  try {
    await recompile();
    console.error(`Compiled the engine in ${secondsSince(began)} s.`);
    server.moduleGraph.invalidateAll();
    server.ws.send({ type: "full-reload" });
  } catch ({ message }) {
    console.error(message);
    server.ws.send({ type: "error", err: { message, stack: "" } });
  }
}

let [compiling, isQueued] = [Promise.resolve(), false];
server.watcher.on("all", (_, file) => {
  if (isQueued || !/^(src[\\/].*\.(rs|css)|Cargo\.(toml|lock))$/.test(relative(root, file))) return;
  isQueued = true;
  compiling = compiling.then(() => {
    isQueued = false;
    return refreshEngine();
  });
});

await server.listen();
console.log(`Headwater is at ${server.resolvedUrls.local[0]} (Ctrl+C stops it)`);
