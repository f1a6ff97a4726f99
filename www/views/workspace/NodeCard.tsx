// All that is known of the selected node, in a corner of the map.

import { X } from "lucide-preact";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Spread } from "../../engine/types.js";
import { assumesSpill, posterior, probabilities } from "../../state/answer/answer.js";
import { isSpreadCurrent, spread } from "../../state/answer/spread.js";
import { nodes } from "../../state/document/document.js";
import { toggleSampleable, unsampleable } from "../../state/document/samples.js";
import { fitted, selectedNode, selection } from "../../state/view/view.js";
import { Button, Check } from "../common/controls.js";
import { percent } from "../common/format.js";
import { NodeRoles } from "../map/Inspector.js";
import { shownScene } from "../map/MapView.js";
import { shading } from "../map/shading.js";
import { TimingFacts } from "../spread/When.js";
import { between, selectedTiming, timeOf } from "../spread/moment.js";

/** About what the card covers of a corner, with the buttons above it. */
const [WIDTH, HEIGHT] = [300, 230];

/** The corner where the card hides least of what matters. */
function freestCorner(selected: number | undefined): string {
  const { visible = [], points = [], width = 0, height = 0 } = shownScene ?? {};
  const { strengths } = shading.peek();
  const hidden = { "bottom right": 0, "top left": 0, "top right": 0 };
  for (const node of visible) {
    const [[x, y], weight] = [points[node], node === selected ? 1e6 : 1 + 20 * (strengths[node] || 0)];
    if (x > width - WIDTH && y > height - HEIGHT) hidden["bottom right"] += weight;
    if (x > width - WIDTH && y < HEIGHT) hidden["top right"] += weight;
    if (x < WIDTH && y < HEIGHT) hidden["top left"] += weight;
  }
  return Object.entries(hidden).toSorted((first, second) => first[1] - second[1])[0][0];
}

export function NodeCard(): JSX.Element | null {
  const node = selectedNode.value;
  const corner = useMemo(() => freestCorner(node), [node, fitted.value]);
  if (node === undefined) return null;
  const [{ id, kind = "node" }, chance] = [nodes.value[node], probabilities.value[node]];
  return (
    <section class="node-card" data-corner={corner} aria-label="Selected node">
      <header>
        <h2 class="clipped" title={id}>
          <span class="muted kind">{kind}</span> {id}
        </h2>
        <Button label="Deselect" icon={X} iconOnly="always" onClick={() => (selection.value = {})} />
      </header>
      {posterior.value && (
        <dl class="facts">
          <dt>{assumesSpill.value ? "Source, if real" : "Is the source"}</dt>
          <dd>{Number.isNaN(chance) ? "no sensor sees it" : percent(chance)}</dd>
          {selectedTiming.value && <TimingFacts timing={selectedTiming.value} began="If so, began" />}
          {spread.value && isSpreadCurrent.value && <Reach shown={spread.value} node={node} />}
        </dl>
      )}
      <div class="row">
        <NodeRoles node={node} />
        <Check
          label="Can be sampled"
          checked={!unsampleable.value?.includes(id)}
          onChange={() => toggleSampleable(id)}
        />
      </div>
    </section>
  );
}

function Reach({ shown, node }: { shown: Spread; node: number }): JSX.Element {
  const arrival = shown.arrival_s[node];
  const reachedBy = shown.assumes_spill ? "If real, reached by" : "Reached by";
  return (
    <>
      <dt>
        {reachedBy} {timeOf(shown.now_s, shown.now_s)}
      </dt>
      <dd>{percent(shown.reached[node])}</dd>
      <dt>
        {reachedBy} {timeOf(shown.until_s, shown.now_s)}
      </dt>
      <dd>{percent(shown.reached_ahead[node])}</dd>
      {arrival && (
        <>
          <dt>If so, arrival</dt>
          <dd>{between(arrival, shown.now_s)}</dd>
        </>
      )}
    </>
  );
}
