// BP at work: its graph or its convergence, a card that explains, and controls to step through the run.

import { SkipBack, StepBack } from "lucide-preact";
import type { JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";
import type { Node } from "../../engine/types.js";
import {
  type Moment,
  endOf,
  insideView,
  isBusy,
  nextMessage,
  nextSweep,
  openInside,
  previousMessage,
  seekSweep,
  shown,
  skipsQuiet,
} from "../../state/answer/inside.js";
import { hidesAnswer } from "../../state/view/view.js";
import "../../styles/inside.css";
import { Player } from "../common/Player.js";
import { Button, Check, Choice } from "../common/controls.js";
import { useSize } from "../common/useSize.js";
import { Convergence, DampingCard } from "./Convergence.js";
import { Graph } from "./Graph.js";
import { GraphCard } from "./GraphCard.js";

export function InsidePanel(): JSX.Element {
  useLayoutEffect(openInside, []);
  if (hidesAnswer.value) return <p class="muted">Hidden until you have had a go.</p>;
  const { value = "Running BP…", model } = shown.value ?? {};
  if (typeof value === "string" || !model || value.run.cells.length === 0)
    return <p class="muted">{typeof value === "string" ? value : "BP needs a sensor with readings."}</p>;
  return <Run moment={value} nodes={model.nodes} />;
}

function Run({ moment, nodes }: { moment: Moment; nodes: Node[] }): JSX.Element {
  const [box, size] = useSize();
  const { run, frame } = moment;
  const View = insideView.value === "plot" ? Convergence : Graph;
  const [start, end] = [endOf(run, frame.sweep - 1), endOf(run, frame.sweep)];
  const within = frame.position < end ? `, ${frame.position - start} of ${end - start}` : "";
  return (
    <div class="inside-bp" aria-busy={isBusy.value} data-position={frame.position}>
      <Choice
        label="View"
        value={insideView.value}
        options={[
          { value: "factor", label: "Factor graph" },
          { value: "time", label: "Time graph" },
          { value: "plot", label: "Convergence" },
        ]}
        onChange={(view) => (insideView.value = view)}
      />
      <div ref={box} class="drawing" tabIndex={-1}>
        <View moment={moment} nodes={nodes} size={size} />
      </div>
      {/* The buttons stay enabled at the ends of the run, since a disabled one would drop the keyboard's focus. */}
      <div class="row steps">
        <div class="choice">
          <Button label="Restart" icon={SkipBack} iconOnly="always" onClick={() => seekSweep(0)} />
          <Button label="Previous message" icon={StepBack} iconOnly="always" onClick={previousMessage} />
          <Button label="Next message" onClick={nextMessage} />
          <Button label="Next sweep" onClick={nextSweep} />
        </div>
      </div>
      <section class="explainer" aria-label="Explanation">
        {insideView.value === "plot" ? <DampingCard moment={moment} nodes={nodes} /> : <GraphCard moment={moment} />}
      </section>
      <div class="row run">
        <Player
          label="Sweep"
          frames={run.sweeps.length + 1}
          frame={frame.sweep}
          caption={frame.sweep === 0 ? "start" : `sweep ${frame.sweep}${within}`}
          onSeek={seekSweep}
        />
        <Check
          label="Skip messages that change little"
          checked={skipsQuiet.value}
          onChange={(checked) => (skipsQuiet.value = checked)}
        />
      </div>
    </div>
  );
}
