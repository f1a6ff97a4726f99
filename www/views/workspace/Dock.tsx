// The steps of an incident, and the panel of the one that is open. The leading suspects and the sliders stay beneath it.

import {
  Crosshair,
  Database,
  FileText,
  FlaskConical,
  type LucideIcon,
  PanelRightClose,
  Pipette,
  Radar,
  Waves,
} from "lucide-preact";
import type { FunctionComponent, JSX } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { method, work } from "../../state/document/document.js";
import { readingsReport } from "../../state/view/reports.js";
import { type Panel, panel } from "../../state/view/view.js";
import { Button, Choice } from "../common/controls.js";
import * as lazyViews from "../lazy.js";
import { Costs, Formula } from "../side/Costs.js";
import { MethodChoice } from "../side/MethodChoice.js";
import { Ranking } from "../side/Ranking.js";
import { SolverState } from "../side/SolverState.js";
import { Trust } from "../side/Trust.js";
import { SpreadPanel } from "../spread/SpreadPanel.js";
import { When } from "../spread/When.js";
import { Tour } from "./Tour.js";

interface Step {
  panel: Panel | null;
  name: string;
  question: string;
  icon: LucideIcon;
}

const VIEWS: Record<Panel, FunctionComponent> = { ...lazyViews, time: SpreadPanel };
const SOURCE: Step = { panel: null, name: "Source", question: "Where did it enter?", icon: Crosshair };
const STEPS: Step[] = [
  { panel: "import", name: "Data", question: "What has been read?", icon: Database },
  SOURCE,
  { panel: "time", name: "Spread", question: "How far has it gone?", icon: Waves },
  { panel: "sample", name: "Samples", question: "Where to sample next?", icon: Pipette },
  { panel: "report", name: "Report", question: "What to hand over?", icon: FileText },
  { panel: "sensors", name: "Sensors", question: "Where should sensors go?", icon: Radar },
  { panel: "simulate", name: "Simulate", question: "Try a spill of your own", icon: FlaskConical },
];
const SOURCE_VIEWS = [
  { value: null, label: "Ranking" },
  { value: "explain", label: "Explanations" },
  { value: "phase", label: "Phase diagram" },
] as const;

export function Dock(): JSX.Element {
  const [isFolded, setFolded] = useState(false);
  // A file may have a question to ask.
  useLayoutEffect(() => setFolded(false), [work.value, readingsReport.value]);
  const open = STEPS.find((step) => step.panel === panel.value) ?? SOURCE;
  const choose = (step: Step): void => {
    setFolded(step === open && !isFolded);
    if (step !== open) panel.value = step.panel;
  };
  const View = panel.value && VIEWS[panel.value];
  return (
    <div class="dock">
      <nav class="rail" aria-label="Panels">
        {STEPS.map((step) => (
          <Button
            key={step.name}
            label={step.name}
            icon={step.icon}
            hint={step.question}
            pressed={step === open && !isFolded}
            onClick={() => choose(step)}
          />
        ))}
      </nav>
      {/* Folded, a panel still marks the map. */}
      <div class="drawer" hidden={isFolded}>
        <header>
          <h2>{open.question}</h2>
          <Button
            label="Fold the panel away"
            icon={PanelRightClose}
            iconOnly="always"
            onClick={() => setFolded(true)}
          />
        </header>
        <Tour />
        {open === SOURCE && (
          <Choice<Panel | null>
            label="View of the source"
            value={panel.value}
            options={[...SOURCE_VIEWS]}
            onChange={(chosen) => (panel.value = chosen)}
          />
        )}
        {View && (
          <section key={panel.value} class={`panel panel-${panel.value}`} aria-label={open.name} tabIndex={0}>
            {/* What was typed or chosen for one case means nothing in the next. */}
            <View key={work.value} />
          </section>
        )}
        {!panel.value && <When />}
        <Ranking isBrief={panel.value !== null} />
        {!panel.value && (
          <>
            <div class="row spread method">
              <span class="muted">Method</span>
              <MethodChoice />
            </div>
            <SolverState>{method.value === "dilution" ? <Trust /> : <Formula />}</SolverState>
          </>
        )}
        <Costs />
      </div>
    </div>
  );
}
