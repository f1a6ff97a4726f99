// The screen for a real network: the map, with the verdict above it, time beneath it and the dock beside it.

import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { isLarge } from "../../state/document/document.js";
import { tool } from "../../state/view/view.js";
import { Inspector } from "../map/Inspector.js";
import { MapView } from "../map/MapView.js";
import { Verdict } from "../shell/Verdict.js";
import { timingInBrief } from "../spread/When.js";
import { Strip } from "../strip/Strip.js";
import { Dock } from "./Dock.js";
import { Framing } from "./Framing.js";
import { NodeCard } from "./NodeCard.js";
import "../../styles/workspace.css";

function TimedVerdict(): JSX.Element {
  return <Verdict hint={timingInBrief()} />;
}

export function Workspace(): JSX.Element {
  // On a large network, the first picture of the map is work enough for a task of its own.
  const [hasMap, setHasMap] = useState(!isLarge.peek());
  useEffect(() => setHasMap(true), []);
  return (
    <main class="workspace">
      <div class="stage">
        <TimedVerdict />
        <div class="map-holder">
          {hasMap && <MapView framing={<Framing />}>{tool.value !== "move" && <Inspector />}</MapView>}
          {tool.value === "move" && <NodeCard />}
        </div>
        <Strip />
      </div>
      <Dock />
    </main>
  );
}
