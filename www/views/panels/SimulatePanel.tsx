// Fills the sensors from a spill of the user's choosing, to see whether it is found.

import { Plus, X } from "lucide-preact";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Spill } from "../../engine/types.js";
import { current, epanet, nodeIndex, nodes, sensors, steps, truth, work } from "../../state/document.js";
import { simulateSpill } from "../../state/simulating.js";
import { selection } from "../../state/view.js";
import { NodeBox } from "../common/NodeBox.js";
import { Button, Check, Choice, Field, NumberBox } from "../common/controls.js";
import { Concentrations } from "./Concentrations.js";

const SETTINGS = {
  steps: { label: "Steps to record", min: 1, max: 100_000 },
  errors: { label: "Sensor errors, %", min: 0, max: 100, step: "any" },
  seed: { label: "Seed of the errors", min: 0, max: 1_000_000 },
  limit: { label: "Detection limit, mg/L", min: 1e-6, max: 1000, step: "any" },
  strength: { label: "Strength, mg/L", min: 1e-6, max: 1_000_000, step: "any" },
  decay: { label: "Decay, per day", min: 0, max: 1000, step: "any" },
} as const;

export function SimulatePanel(): JSX.Element {
  return <Form key={work.value} />;
}

function Form(): JSX.Element {
  const fresh = (): Spill => ({
    node: selection.peek().node ?? nodes.peek()[0]?.id ?? "",
    start: epanet.peek() ? 11 : 1,
    length: epanet.peek() ? 5 : 1,
  });
  const [spills, setSpills] = useState<Spill[]>(() => (truth.peek()?.length ? (truth.peek() ?? []) : [fresh()]));
  const [values, setValues] = useState({
    steps: 0,
    errors: 0,
    seed: 1,
    limit: current.peek().detection_limit ?? 0.1,
    strength: 100,
    decay: 0,
  });
  const [prefersEpanet, setPrefersEpanet] = useState(true);
  const [frozen, setFrozen] = useState(current.peek().method === "bp");
  const usesEpanet = prefersEpanet && epanet.value !== undefined;
  const given = { ...values, steps: values.steps || steps.value || 10 };
  const change = (at: number, part: Partial<Spill>): void => setSpills(spills.with(at, { ...spills[at], ...part }));
  const setting = (name: keyof typeof SETTINGS): JSX.Element => (
    <Field key={name} label={SETTINGS[name].label}>
      <NumberBox
        {...SETTINGS[name]}
        value={given[name]}
        onChange={(value) => setValues({ ...values, [name]: value })}
      />
    </Field>
  );
  const run = (): void =>
    simulateSpill({
      spills,
      steps: given.steps,
      sensing: { detection_limit: given.limit, error_rate: given.errors / 100, seed: given.seed },
      epanet: usesEpanet ? { strength: given.strength, decay: given.decay, frozen } : undefined,
    });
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
        <Button label="Another source" icon={Plus} onClick={() => setSpills([...spills, fresh()])} />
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
            onChange={setPrefersEpanet}
          />
          {usesEpanet && <Check label="Frozen flows" checked={frozen} onChange={setFrozen} />}
        </div>
      )}
      <div class="form columns">
        {(["steps", "errors", "seed", ...(usesEpanet ? (["limit", "strength", "decay"] as const) : [])] as const).map(
          setting,
        )}
      </div>
      <div class="row">
        <Button label="Simulate the spill" primary disabled={sensors.value.length === 0} onClick={run} />
        <p class="muted">{sensors.value.length === 0 ? "Add a sensor first." : "This replaces the readings."}</p>
      </div>
      <Concentrations />
    </>
  );
}
