// Fills the sensors from a spill of the user's choosing, to see whether it is found.

import { Plus, X } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Spill } from "../../engine/types.js";
import { current, epanet, nodeIndex, nodes, sensors, steps, truth } from "../../state/document/document.js";
import { model } from "../../state/document/model.js";
import { log } from "../../state/document/samples.js";
import { simulateSpill } from "../../state/document/simulating.js";
import { selection } from "../../state/view/view.js";
import { caseJson } from "../../worker/caseJson.js";
import { importer } from "../../worker/remotes.js";
import { NodeBox } from "../common/NodeBox.js";
import { Button, Check, Choice, Field, NumberBox } from "../common/controls.js";
import { count } from "../common/format.js";
import { Concentrations } from "./Concentrations.js";

const SETTINGS = {
  steps: { label: "Steps to record", min: 1, max: 100_000 },
  errors: { label: "Sensor errors, %", min: 0, max: 100, step: "any" },
  seed: { label: "Seed of the errors", min: 0, max: 1_000_000 },
  limit: { label: "Detection limit, mg/L", min: 1e-6, max: 1000, step: "any" },
  strength: { label: "Strength, mg/L", min: 1e-6, max: 1_000_000, step: "any" },
  decay: { label: "Decay, per day", min: 0, max: 1000, step: "any" },
} as const;

/** Only what the user has set. The rest follows the case, so nothing is left over from before an import or an undo. */
type Choices = Partial<
  Record<keyof typeof SETTINGS, number> & { spills: Spill[]; prefersEpanet: boolean; frozen: boolean }
>;

/** A spill that the sensors should notice within `recordSteps`. Undefined while the engine is choosing one. */
function useNoticeableSpill(recordSteps: number): Spill | null | undefined {
  const [found, setFound] = useState<Spill | null>();
  useEffect(() => {
    let isWanted = true;
    const show = (spill: Spill | null): void => void (isWanted && setFound(spill));
    importer.call("noticeableSpill", caseJson(model.value), recordSteps).then(show, () => show(null));
    return () => void (isWanted = false);
  }, [model.value, recordSteps]);
  return found;
}

export function SimulatePanel(): JSX.Element {
  const [choices, setChoices] = useState<Choices>({});
  const choose = (more: Choices): void => setChoices((before) => ({ ...before, ...more }));
  const { dosing, detection_limit: limit = 0.1, method } = current.value;
  const given = {
    steps: steps.value || 10,
    errors: 0,
    seed: 1,
    limit,
    strength: dosing?.strength ?? 100,
    decay: dosing?.decay ?? 0,
    prefersEpanet: true,
    frozen: dosing ? dosing.frozen_at_s !== undefined : method === "bp",
    ...choices,
  };
  const suggested = useNoticeableSpill(given.steps);
  if (suggested === undefined) return <p class="muted">Choosing a spill that a sensor would notice…</p>;
  const fresh = suggested ?? { node: nodes.value[0]?.id ?? "", start: 1, length: 1 };
  const spills = choices.spills ?? (truth.value?.length ? truth.value : [fresh]);
  const setSpills = (chosen: Spill[]): void => choose({ spills: chosen });
  const { prefersEpanet, frozen } = given;
  const usesEpanet = prefersEpanet && epanet.value !== undefined;
  const change = (at: number, part: Partial<Spill>): void => setSpills(spills.with(at, { ...spills[at], ...part }));
  const setting = (name: keyof typeof SETTINGS): JSX.Element => (
    <Field key={name} label={SETTINGS[name].label}>
      <NumberBox {...SETTINGS[name]} value={given[name]} onChange={(value) => choose({ [name]: value })} />
    </Field>
  );
  const run = (): void =>
    simulateSpill({
      spills,
      steps: given.steps,
      sensing: { detection_limit: given.limit, error_rate: given.errors / 100, seed: given.seed },
      epanet: usesEpanet ? { strength: given.strength, decay: given.decay, frozen } : undefined,
    });
  const logged = log.value.length;
  const replaced = `This replaces the readings${logged > 0 ? `, and clears the log of ${count(logged, "sample")}` : ""}.`;
  const picked = selection.value.node;
  return (
    <>
      {spills.map((spill, at) => (
        <div key={at} class="row spill">
          <Field label="Spill at">
            <NodeBox label={`Node of spill ${at + 1}`} value={spill.node} onPick={(node) => change(at, { node })} />
          </Field>
          <Field label="from step">
            <NumberBox
              label={`Start of spill ${at + 1}`}
              value={spill.start}
              min={-100_000}
              max={100_000}
              onChange={(start) => change(at, { start })}
            />
          </Field>
          <Field label="for">
            <NumberBox
              label={`Steps of spill ${at + 1}`}
              value={spill.length}
              min={1}
              max={100_000}
              onChange={(length) => change(at, { length })}
            />
          </Field>
          {spills.length > 1 && (
            <Button
              label={`Remove spill ${at + 1}`}
              icon={X}
              iconOnly="always"
              onClick={() => setSpills(spills.toSpliced(at, 1))}
            />
          )}
        </div>
      ))}
      <div class="row">
        <Button label="Another source" icon={Plus} onClick={() => setSpills([...spills, fresh])} />
        {picked !== undefined && nodeIndex.value.has(picked) && spills.every(({ node }) => node !== picked) && (
          <Button label="Use the selected node" onClick={() => change(spills.length - 1, { node: picked })} />
        )}
      </div>
      {epanet.value && (
        <div class="row">
          <Choice
            label="Simulator"
            value={prefersEpanet}
            options={[
              { value: true, label: "EPANET" },
              { value: false, label: "Binary spread" },
            ]}
            onChange={(chosen) => choose({ prefersEpanet: chosen })}
          />
          {usesEpanet && (
            <Check label="Frozen flows" checked={frozen} onChange={(chosen) => choose({ frozen: chosen })} />
          )}
        </div>
      )}
      <div class="form columns">
        {(["steps", "errors", "seed", ...(usesEpanet ? (["limit", "strength", "decay"] as const) : [])] as const).map(
          setting,
        )}
      </div>
      <div class="row">
        <Button label="Simulate the spill" primary disabled={sensors.value.length === 0} onClick={run} />
        <p class="muted">{sensors.value.length === 0 ? "Add a sensor first." : replaced}</p>
      </div>
      <Concentrations />
    </>
  );
}
