// The place beside the map where a panel opens, and the buttons that choose among them.

import type { JSX } from "preact";
import { epanet, nodes, work } from "../../state/document/document.js";
import { readingsReport } from "../../state/view/reports.js";
import { fitsPourGrid } from "../../state/answer/trial.js";
import { PANELS, type Panel, panel, tool } from "../../state/view/view.js";
import { Button } from "../common/controls.js";
import { useLazy } from "../common/useLazy.js";

const TABS: Record<Panel, { title: string; isUseful?(): boolean }> = {
  explain: { title: "Explanations" },
  pour: { title: "Pour by hand", isUseful: fitsPourGrid },
  phase: { title: "Phase diagram" },
  time: { title: "Timeline" },
  inside: { title: "Inside BP", isUseful: () => !epanet.value && nodes.value.length <= 12 },
  simulate: { title: "Simulate" },
  sample: { title: "Sample next", isUseful: () => epanet.value !== undefined },
  sensors: { title: "Best places", isUseful: () => tool.value === "sensor" },
  import: { title: "Import", isUseful: () => epanet.value !== undefined || readingsReport.value !== null },
  report: { title: "Report", isUseful: () => false },
};

export function PanelTabs(): JSX.Element {
  return (
    <nav class="tabs" aria-label="Panels">
      {PANELS.filter((name) => panel.value === name || (TABS[name].isUseful?.() ?? true)).map((name) => (
        <Button
          key={name}
          label={TABS[name].title}
          pressed={panel.value === name}
          onClick={() => (panel.value = panel.value === name ? null : name)}
        />
      ))}
    </nav>
  );
}

export function OpenPanel(): JSX.Element | null {
  const views = useLazy(() => import("../lazy.js"), panel.value !== null);
  if (!panel.value) return null;
  const View = views?.[panel.value];
  return (
    <section class={`panel card panel-${panel.value}`} aria-label={TABS[panel.value].title} tabIndex={0}>
      {/* What was typed or chosen for one case means nothing in the next. */}
      {View && <View key={work.value} />}
    </section>
  );
}
