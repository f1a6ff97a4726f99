// The bar under the map: what can be done to the selected node or pipe, or else a hint for the tool.

import { ArrowLeftRight, Trash2 } from "lucide-preact";
import type { JSX } from "preact";
import { edit, epanet, nodes, pipes, sensors } from "../../state/document/document.js";
import { connect, deleteSelection, redraw, rename } from "../../state/document/drawing.js";
import { changeNode, reversePipe } from "../../state/document/edits.js";
import { selectedNode, selectedPipe, shows, tool } from "../../state/view/view.js";
import { NodeBox } from "../common/NodeBox.js";
import { Button, Check, Field, TextBox } from "../common/controls.js";
import { count } from "../common/format.js";
import { focusesDelay, toggleSensorInPlace } from "./input/actions.js";

export function Inspector(): JSX.Element | null {
  if (!shows("drawing")) return null;
  const [node, pipe] = [selectedNode.value, tool.value === "sensor" ? undefined : selectedPipe.value];
  return (
    <div class="inspector">
      {node !== undefined ? (
        <NodeTools node={node} />
      ) : pipe !== undefined ? (
        <PipeTools pipe={pipe} />
      ) : (
        <p class="muted">{hint()}</p>
      )}
    </div>
  );
}

function hint(): string {
  if (tool.value === "sensor") return "Click a node to give it a sensor, or to take its sensor away.";
  if (tool.value === "move") {
    return epanet.value
      ? "Bold pipes lead to a sensor. Zoom in for detail."
      : "Numbers on pipes are delays. Click to edit.";
  }
  if (nodes.value.length === 0) return "Click to add a node. Drag from one node to another to add a pipe.";
  if (pipes.value.length === 0) return "Drag from one node to another, the way the water flows, to add a pipe.";
  return sensors.value.length === 0
    ? "When the pipes are in, choose Sensor and click a node."
    : "Click to add a node. Drag from a node to add a pipe.";
}

function NodeTools({ node }: { node: number }): JSX.Element {
  const { id } = nodes.value[node];
  const drawTo = (to: string): void => {
    focusesDelay.value = true;
    connect(id, to);
  };
  return (
    <>
      <Field label="Node">
        <TextBox key={id} label="Node name" value={id} onCommit={(name) => rename(id, name)} />
      </Field>
      <NodeRoles node={node} />
      <NodeBox key={id} label="Pipe to…" onPick={drawTo} />
      <Button label="Delete node" icon={Trash2} iconOnly="narrow" onClick={deleteSelection} />
    </>
  );
}

export function NodeRoles({ node }: { node: number }): JSX.Element {
  const { id, candidate } = nodes.value[node];
  return (
    <>
      <Check
        label="Sensor"
        checked={sensors.value.some((sensor) => sensor.node === id)}
        onChange={() => toggleSensorInPlace(id)}
      />
      <Check
        label="Ruled out"
        checked={candidate === false}
        onChange={(isOut) => edit(changeNode(id, { candidate: isOut ? false : undefined }))}
      />
    </>
  );
}

function PipeTools({ pipe }: { pipe: number }): JSX.Element {
  const { from, to, delay } = pipes.value[pipe];
  return (
    <>
      <p class="clipped">
        Pipe <b>{from}</b> → <b>{to}</b> takes {count(delay, "step")}.{" "}
        <span class="muted">Type on it to change that.</span>
      </p>
      <Button label="Reverse" icon={ArrowLeftRight} onClick={() => redraw(reversePipe(pipe))} />
      <Button label="Delete pipe" icon={Trash2} iconOnly="narrow" onClick={deleteSelection} />
    </>
  );
}
