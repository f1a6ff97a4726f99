// The shipped wasm on its own in Chromium, with the native build and PGMax beside it.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { cache, output, root, run } from "../scripts/shell.mjs";
import { scratchFile, serve, shared } from "../tests/support.js";
import { anytownIdeal, ladder } from "./cases.mjs";

const ROUNDS = 5;
/** The comparison with PGMax is made only where the reference data is. */
const PGMAX_SCRIPT = shared("reference/pgmax_sweep.py");

/** The median of each measure. They take turns, since a shared machine's speed drifts. */
async function inTurns(...measures) {
  const results = measures.map(() => []);
  for (let round = 0; round < ROUNDS; round++)
    for (const [at, take] of measures.entries()) results[at].push(await take());
  return results.map((values) => values.toSorted((first, second) => first - second)[ROUNDS >> 1]);
}

/** Runs in the page. A fresh instance for each case makes its memory that case's own. */
async function measure({ json, repeats, moves = 0 }) {
  const engine = await import(`./headwater.js?${Math.random()}`);
  const { memory } = await engine.default();
  const empty = memory.buffer.byteLength;
  const runs = Array.from({ length: repeats }, (_, turn) => {
    const began = performance.now();
    const session = new engine.Session(json);
    const built = performance.now();
    session.advance(Infinity);
    const { sweeps, cells } = session.posterior();
    const ended = performance.now();
    // The review counts only towards the memory, and its exact check takes a hundred times as long as a solve.
    if (turn === 0) session.review();
    session.free();
    return { total: ended - began, sweep: (ended - built) / sweeps, sweeps, cells };
  });
  const median = (key) => runs.map((each) => each[key]).toSorted((first, second) => first - second)[repeats >> 1];
  const bytes = memory.buffer.byteLength - empty;

  const session = new engine.Session(json);
  const sizes = Array.from({ length: moves }, (_, move) => {
    session.setFields({ lambda: 4, gamma: 2 + (move % 50) / 10, eta: 100 });
    session.advance(Infinity);
    session.posterior();
    if (move % 50 === 0) session.review();
    return memory.buffer.byteLength;
  });
  return {
    ...runs[0],
    first: runs[0].total,
    total: median("total"),
    sweep: median("sweep"),
    bytes,
    growth: sizes.at(-1) - sizes[50],
  };
}

/** PGMax is installed once, into a cache outside the checkout. */
async function pgmaxSweepMs(path) {
  const environment = join(cache, "pgmax");
  const python = join(environment, "bin", "python");
  if (!existsSync(python) || output(python, ["-c", "import pgmax"]) === null) {
    console.error(`Installing PGMax into ${environment}.`);
    await run("python3", ["-m", "venv", environment]);
    await run(python, [
      "-m",
      "pip",
      "install",
      "-q",
      "pgmax==0.6.1",
      "jax==0.4.26",
      "jaxlib==0.4.26",
      "numpy<2",
      "scipy<1.13",
    ]);
  }
  return Number(/([\d.]+) ms/.exec(output(python, [PGMAX_SCRIPT, path]))[1]);
}

export async function benchEngine(browser, report, large) {
  await run("cargo", ["build", "--quiet", "--release", "--example", "time_sweeps"]);
  const native = (path) => JSON.parse(output(join(root, "target", "release", "examples", "time_sweeps"), [path]));
  const server = await serve(join(root, "pkg"));
  const page = await browser.newPage();
  await page.goto(`${server.url}core/headwater.js`);
  const inWasm = (source, repeats, moves) => page.evaluate(measure, { json: JSON.stringify(source), repeats, moves });

  const sweepOf = (source, repeats) => async () => (await inWasm(source, repeats)).sweep;

  const ideal = await anytownIdeal();
  const idealFile = scratchFile("anytown.json", JSON.stringify(ideal));
  const anytown = await inWasm(ideal, 101, 1050);
  const peers = existsSync(PGMAX_SCRIPT) ? [() => pgmaxSweepMs(idealFile)] : [];
  const [sweep, peer] = await inTurns(sweepOf(ideal, 301), ...peers);
  const own = native(idealFile);
  report(`Anytown: a sweep of its ${anytown.cells} cells`, sweep, "ms", { native: own.sweep_ms });
  if (peer) {
    report("Anytown: a sweep in PGMax", peer, "ms");
    report("Anytown: PGMax's sweep over ours", peer / sweep, "×", { least: 25, native: peer / own.sweep_ms });
  }
  report(`Anytown: cold solve, ${anytown.sweeps} sweeps`, anytown.total, "ms", { most: 15, native: own.total_ms });
  report("Anytown: the first solve, before the JIT has optimised", anytown.first, "ms");
  report("Anytown: memory growth over 1,000 slider moves", anytown.growth, "B", { most: 0 });
  report("Anytown: the sweep's divisions alone", own.divisions_ms, "ms, native");

  const city = await inWasm(large, 1);
  report(`${large.title}: a sweep`, city.sweep, "ms", {
    native: native(scratchFile("large.json", JSON.stringify(large))).sweep_ms,
  });
  report(`${large.title}: peak memory over its ${city.cells} cells`, city.bytes / city.cells, "B a cell", {
    most: 100,
  });

  const base = ladder(100, 1000);
  for (const [what, larger] of Object.entries({ steps: ladder(100, 10_000), nodes: ladder(1000, 1000) })) {
    const [before, after] = await inTurns(sweepOf(base, 21), sweepOf(larger, 3));
    report(`Ten times the ${what}: a sweep`, after / before, "×", { most: 12 });
    report(`Ten times the ${what}: memory`, (await inWasm(larger, 1)).bytes / (await inWasm(base, 1)).bytes, "×", {
      most: 12,
    });
  }
  await page.close();
  server.close();
}
