import type { JSX } from "preact";
import { course } from "../../state/storage/opening.js";
import { MysteryPart } from "../../mystery/MysteryPart.js";
import { embed, isWorkspace, panel, shows } from "../../state/view/view.js";
import { NodeSuggestions } from "../common/NodeBox.js";
import { useLazy } from "../common/useLazy.js";
import { Inspector } from "../map/Inspector.js";
import { MapView } from "../map/MapView.js";
import { OpenPanel, PanelTabs } from "../panels/Panels.js";
import { Readings } from "../readings/Readings.js";
import { Costs } from "../side/Costs.js";
import { Ranking } from "../side/Ranking.js";
import { SolverState } from "../side/SolverState.js";
import { Dialogs } from "./Dialogs.js";
import { FileInput } from "./FileInput.js";
import { EmbedFooter, Header } from "./Header.js";
import { Notices } from "./Notices.js";
import { Verdict } from "./Verdict.js";

export function App(): JSX.Element {
  const Workspace = useLazy(() => import("../workspace/Workspace.js"), isWorkspace.value)?.Workspace;
  return (
    <div class={embed.value ? "app embedded" : "app"}>
      {!embed.value && <Header />}
      {!isWorkspace.value ? <Classroom /> : Workspace ? <Workspace /> : <main />}
      {embed.value ? <EmbedFooter /> : <FileInput />}
      <Dialogs />
      <Notices />
      <NodeSuggestions />
    </div>
  );
}

/** The screen for a drawing, a lesson, a mystery or an embed. */
function Classroom(): JSX.Element {
  const Lesson = course.value?.Lesson;
  return (
    <main>
      <div class="stage">
        <Verdict />
        {shows("panels") && <PanelTabs />}
        <div class={panel.value ? "split with-panel" : "split"}>
          <MapView>
            <Inspector />
          </MapView>
          <OpenPanel />
        </div>
        {shows("pattern") && <Readings />}
        <MysteryPart name="Evidence" />
      </div>
      <div class="side">
        {Lesson && <Lesson />}
        <MysteryPart name="Card" />
        {shows("sliders") && <Costs />}
        {shows("ranking") && <Ranking />}
        {shows("ranking") && <SolverState />}
      </div>
    </main>
  );
}
