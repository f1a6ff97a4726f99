// The screen for a real network: the map, with the verdict above it, time beneath it and the dock beside it.

import type { JSX } from "preact";
import { tool } from "../../state/view/view.js";
import { Inspector } from "../map/Inspector.js";
import { MapView } from "../map/MapView.js";
import { Verdict } from "../shell/Verdict.js";
import { Strip } from "../strip/Strip.js";
import { Dock } from "./Dock.js";
import { Framing } from "./Framing.js";
import { NodeCard } from "./NodeCard.js";
import "../../styles/workspace.css";

export function Workspace(): JSX.Element {
  return (
    <main class="workspace">
      <div class="stage">
        <Verdict />
        <MapView framing={<Framing />}>{tool.value === "move" ? <NodeCard /> : <Inspector />}</MapView>
        <Strip />
      </div>
      <Dock />
    </main>
  );
}
