// Starts the page. Data goes one way: gesture → case → worker → answer → views.

import { effect } from "@preact/signals";
import { render } from "preact";
import { startAddress } from "./state/storage/address.js";
import { isOutdated } from "./state/answer/answer.js";
import { current } from "./state/document/document.js";
import { startOffline } from "./state/storage/offline.js";
import { startOpening } from "./state/storage/opening.js";
import { startPacing } from "./state/view/pacing.js";

import { startRehearsal } from "./state/answer/rehearsal.js";
import { startSolver } from "./state/answer/solver.js";
import { status } from "./state/answer/status.js";
import { missingFeatures } from "./state/view/support.js";
import { startTheme } from "./state/view/theme.js";
import { startTrial } from "./state/answer/trial.js";
import "./styles/index.css";
import { startFocusKeeper } from "./views/common/focus.js";
import { startStillness } from "./views/common/stillness.js";
import { geometry } from "./views/map/geometry.js";
import { App } from "./views/shell/App.js";

import { startShortcuts } from "./views/shell/shortcuts.js";

const root = document.getElementById("app") ?? document.body;
const missing = missingFeatures();
startTheme();

if (missing.length > 0) {
  document.body.dataset.status = "error";
  render(
    <p class="unsupported" role="alert">
      Headwater cannot run in this browser, which lacks {missing.join(" and ")}. It needs Chrome or Edge 111, Firefox
      115, Safari 16.4, or later, with WebAssembly allowed.
    </p>,
    root,
  );
} else {
  for (const start of [startSolver, startTrial, startAddress, startOpening, startShortcuts, startOffline]) start();
  effect(() => void (document.body.dataset.status = status.value));
  effect(() => void document.body.classList.toggle("outdated", isOutdated.value));
  effect(() => void (document.title = `${current.value.title ?? "Untitled"} · Headwater`));
  startPacing(() => geometry.peek());
  startRehearsal();
  startFocusKeeper();
  startStillness();
  render(<App />, root);
}
