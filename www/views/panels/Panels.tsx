// The panels that open beside the map, and the buttons that choose among them.

import type { JSX } from "preact";
import { epanet, nodes } from "../../state/document.js";
import { readingsReport } from "../../state/reports.js";
import { PANELS, type Panel, panel } from "../../state/view.js";
import { Button } from "../common/controls.js";
import { ExplainPanel } from "./ExplainPanel.js";
import { ImportPanel } from "./ImportPanel.js";
import { InsidePanel } from "./InsidePanel.js";
import { PhasePanel } from "./PhasePanel.js";
import { PourPanel, fitsPourGrid } from "./PourPanel.js";
import { SimulatePanel } from "./SimulatePanel.js";
import { TimePanel } from "./TimePanel.js";

const VIEWS: Record<Panel, { title: string; View(): JSX.Element; isUseful?(): boolean }> = {
  explain: { title: "Explanations", View: ExplainPanel },
  pour: { title: "Pour by hand", View: PourPanel, isUseful: fitsPourGrid },
  phase: { title: "Phase diagram", View: PhasePanel },
  time: { title: "Timeline", View: TimePanel },
  inside: { title: "Inside BP", View: InsidePanel, isUseful: () => !epanet.value && nodes.value.length <= 12 },
  simulate: { title: "Simulate", View: SimulatePanel },
  import: {
    title: "Import",
    View: ImportPanel,
    isUseful: () => epanet.value !== undefined || readingsReport.value !== null,
  },
};

export function PanelTabs(): JSX.Element {
  return (
    <nav class="tabs" aria-label="Panels">
      {PANELS.filter((name) => panel.value === name || (VIEWS[name].isUseful?.() ?? true)).map((name) => (
        <Button
          key={name}
          label={VIEWS[name].title}
          pressed={panel.value === name}
          onClick={() => (panel.value = panel.value === name ? null : name)}
        />
      ))}
    </nav>
  );
}

export function OpenPanel(): JSX.Element | null {
  if (!panel.value) return null;
  const { title, View } = VIEWS[panel.value];
  return (
    <section class={`panel card panel-${panel.value}`} aria-label={title} tabIndex={0}>
      <View />
    </section>
  );
}
