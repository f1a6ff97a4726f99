// Everything that CI checks: the build, the linters, and the tests in Rust, wasm, Node and real browsers.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { findBrowser } from "./browsers.mjs";
import { output, root, run } from "./shell.mjs";
import { TARGET, wasmEnvironment } from "./toolchain.mjs";

function check(command, options) {
  console.log(`\n$ ${command}`);
  const [program, ...args] = command.split(" ");
  run(program, args, options);
}

check("node scripts/build.mjs");
for (const browser of ["chromium", "firefox"]) findBrowser(browser);
for (const [subcommand, component] of Object.entries({ fmt: "rustfmt", clippy: "clippy" })) {
  if (!output("cargo", [subcommand, "--version"])) check(`rustup component add ${component}`);
}
const env = wasmEnvironment();

check("cargo fmt --check");
check("cargo clippy --locked --all-targets -- -D warnings");
check(`cargo clippy --locked --lib --tests --target ${TARGET} -- -D warnings`, { env });
check("cargo doc --locked --no-deps", { env: { ...process.env, RUSTDOCFLAGS: "-D warnings" } });
check("prettier --check --log-level warn .");
check("oxlint --deny-warnings");
check("tsc");

check("cargo test --locked");
check("wasm-pack test --node --mode no-install . --test boundary", { env });
const nodeTests = readdirSync(join(root, "tests", "node")).filter((file) => file.endsWith(".test.js"));
check(`node --test --test-reporter=spec ${nodeTests.map((file) => `tests/node/${file}`).join(" ")}`);
check("playwright test");
