// The shortest way to a working engine, for `npm start` and `npm run dev`: one compile, and no wasm-pack or wasm-opt.

import { bindAsBoth, compileDraft } from "./engine.mjs";
import { compilerEnvironment } from "./setup/compiler.mjs";
import { BARE_BINDGEN, provide } from "./setup/tools.mjs";
import { withPath } from "./shell.mjs";

/** The last, `engine`, gives a function that compiles and binds again. */
export function draftSteps(cargoFlags = []) {
  return {
    compiler: { title: "Finding Rust's compiler for wasm", work: compilerEnvironment },
    bindgen: { title: "Finding wasm-bindgen", after: ["compiler"], work: () => provide(BARE_BINDGEN) },
    wasm: {
      title: "Compiling the engine, which takes minutes the first time",
      after: ["compiler"],
      work: ({ compiler }) => compileDraft(cargoFlags, compiler),
    },
    engine: {
      title: "Binding the engine to JavaScript",
      after: ["wasm", "bindgen"],
      async work({ compiler, bindgen, wasm }) {
        const env = withPath(bindgen, compiler);
        await bindAsBoth(wasm, env);
        return async () => bindAsBoth(await compileDraft(cargoFlags, env), env);
      },
    },
  };
}
