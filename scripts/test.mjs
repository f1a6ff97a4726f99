// `npm test [PART…]`: the build, the linters, and the tests in Rust, wasm, Node and real browsers.

import { readdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { ensureBrowser } from "./setup/browsers.mjs";
import { TARGET, compilerEnvironment } from "./setup/compiler.mjs";
import { WASM_BINDGEN, provide } from "./setup/tools.mjs";
import { fail, output, root, run, withPath } from "./shell.mjs";
import { secondsSince } from "./steps.mjs";

function nodeTests(folder) {
  const files = readdirSync(`${root}/${folder}`).filter((file) => file.endsWith(".test.js"));
  const flags = ["--test", "--test-reporter=spec", `--test-concurrency=${availableParallelism()}`];
  return ["node", [...flags, ...files.map((file) => `${folder}/${file}`)]];
}

function command(line, env) {
  const [program, ...args] = line.split(" ");
  return [program, args, { env }];
}

/** Each part gets ready, and gives its commands. */
const PARTS = {
  async lint() {
    for (const [subcommand, component] of Object.entries({ fmt: "rustfmt", clippy: "clippy" })) {
      if (!output("cargo", [subcommand, "--version"])) await run("rustup", ["component", "add", component]);
    }
    return [
      ...["cargo fmt --check", "prettier --check --log-level warn .", "oxlint --deny-warnings", "tsc"].map((line) =>
        command(line),
      ),
      command("cargo clippy --locked --all-targets -- -D warnings"),
      command(
        `cargo clippy --locked --lib --test boundary --target ${TARGET} -- -D warnings`,
        await compilerEnvironment(),
      ),
      command("cargo doc --locked --no-deps", { ...process.env, RUSTDOCFLAGS: "-D warnings" }),
    ];
  },
  rust: async () => [command("cargo test --locked"), command("cargo run --locked --profile test --example locate")],
  async wasm() {
    const env = withPath(await provide(WASM_BINDGEN), await compilerEnvironment());
    env.CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUNNER = "wasm-bindgen-test-runner";
    env.CARGO_PROFILE_DEV_DEBUG = "false";
    // `wasm-pack test` would first compile every other test for wasm too.
    return [command(`cargo test --locked --target ${TARGET} --profile dev --no-default-features --test boundary`, env)];
  },
  node: async () => [nodeTests("tests/node")],
  async browser() {
    for (const browser of ["chromium", "firefox"]) await ensureBrowser(browser);
    return [command("playwright test")];
  },
  install: async () => [nodeTests("tests/install")],
};

/** The lanes run side by side. Cargo's commands share one, since each would wait for the last one's lock. */
const LANES = [
  ["lint", "rust", "wasm", "install"],
  ["node", "browser"],
];

const named = process.argv.slice(2);
const wanted = named.length > 0 ? named : Object.keys(PARTS).filter((part) => part !== "install");
if (wanted.some((part) => !Object.hasOwn(PARTS, part))) fail(`The parts are ${Object.keys(PARTS).join(", ")}.`);

await import("./build.mjs");
const commands = {};
for (const part of wanted) commands[part] = await PARTS[part]().catch((error) => fail(error.message));

const [began, failed] = [performance.now(), []];
console.log(`\nTesting: ${wanted.join(", ")}. Each command's output follows when it ends.`);
async function check([program, args, options]) {
  const [title, start] = [[program, ...args].join(" "), performance.now()];
  const log = await run(program, args, options).then(
    (text) => text.replace(/^\s*(Compiling|Checking|Download\w+) .*\n/gm, ""),
    (error) => (failed.push(title), `${error.message}\n`),
  );
  process.stdout.write(`\n$ ${title} (${secondsSince(start)} s)\n${log}`);
}
await Promise.all(
  LANES.map(async (lane) => {
    for (const each of lane.flatMap((part) => commands[part] ?? [])) await check(each);
  }),
);
console.log(`\n${failed.length > 0 ? "Failed" : "All passed"} after ${secondsSince(began)} s.`);
for (const title of failed) console.log(`  ${title}`);
process.exitCode = failed.length > 0 ? 1 : 0;
