// `npm start`: builds what the page needs, and serves it. Any arguments are those of `headwater serve`.

import { bundlePage, bundleRest } from "./bundle.mjs";
import { draftSteps } from "./draft.mjs";
import { builtFrom, fingerprint, markBuilt } from "./engine.mjs";
import { ensurePackages } from "./setup/packages.mjs";
import { runSteps } from "./steps.mjs";

const sources = fingerprint();
const draft = `a draft of ${sources}`;
const isCompiled = [sources, draft].includes(builtFrom());

await runSteps({
  packages: { title: "Installing the npm packages", work: ensurePackages },
  ...(isCompiled ? {} : draftSteps()),
  page: { title: "Bundling the site and the command line", after: ["packages", "engine"], work: bundlePage },
});
if (!isCompiled) markBuilt(draft);

// The server is part of this process, so that whatever stops the one stops the other.
process.argv.splice(2, 0, "serve");
await import("../lib/cli.js");
await bundleRest().catch((error) => console.error(error.message));
