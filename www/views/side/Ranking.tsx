// The nodes from most to least probable.

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Posterior } from "../../engine/types.js";
import { assumesSpill, chanceOf, isAlarm, posterior, probabilities, review } from "../../state/answer/answer.js";
import { longestId, method, nodeIndex, nodes } from "../../state/document/document.js";
import {
  isWorkspace,
  riddle,
  selectedNode,
  selection,
  showsRaw,
  soughtNode,
  shownTruth,
} from "../../state/view/view.js";
import { NodeBox } from "../common/NodeBox.js";
import { colourOf } from "../common/colour.js";
import { Button } from "../common/controls.js";
import { count, percent } from "../common/format.js";
import { highestChance } from "../map/shading.js";
import { METHOD_NAMES, MethodChoice } from "./MethodChoice.js";
import { Trust } from "./Trust.js";

/** With longer IDs than this, a brief ranking has room for one. */
const SHORT_ID = 6;
/** Rows at first, and more with each click. */
const PAGE = 40;
/** A group of twins larger than this shows only its first few, until asked. */
const [LARGE_GROUP, FIRST_FEW] = [8, 3];

export function seek(id: string): void {
  selection.value = { node: id };
  soughtNode.value = { node: nodeIndex.value.get(id) ?? 0 };
}

/** How many rows a brief ranking has. Twins show only if they lead, since a share means little without their sum. */
function briefLength(sizes: number[]): number {
  const most = longestId.value > SHORT_ID ? 1 : FIRST_FEW;
  const firstTwin = sizes.slice(0, most).findIndex((size) => size > 1);
  return firstTwin < 0 ? most : Math.max(1, firstTwin);
}

/** A brief ranking shows its first few rows alone, and nothing where the verdict points at no node. */
export function Ranking({ isBrief }: { isBrief?: boolean }): JSX.Element {
  const [limit, setLimit] = useState(PAGE);
  const [unfolded, setUnfolded] = useState(-1);
  const values = probabilities.value;
  const other = review.value?.other;
  const groupOf = new Map(
    posterior.value?.groups.flatMap((group) => group.nodes.map((node) => [node, group] as const)),
  );
  const seen = [...nodes.value.keys()].filter((node) => !Number.isNaN(values[node]));
  const lead = (node: number): number => groupOf.get(node)?.nodes[0] ?? node;
  // The engine's order keeps the verdict's group first, though each of its twins may have less than the next node.
  const { groups = [], ranking = [] } = (showsRaw.value ? null : posterior.value) ?? {};
  const ranked = [
    ...new Set([
      ...ranking.flatMap((group) => groups[group].nodes),
      ...seen.toSorted((first, second) => values[second] - values[first]),
    ]),
  ];
  const credible = showsRaw.value || !isAlarm.value ? 0 : (posterior.value?.credible_set.length ?? 0);
  const unseen = nodes.value.length - seen.length;
  const briefRows = briefLength(ranked.slice(0, FIRST_FEW).map((node) => groupOf.get(node)?.nodes.length ?? 1));
  const briefTitle = showsRaw.value ? "Raw" : assumesSpill.value ? "If real" : "Likeliest";
  return (
    <section
      hidden={isBrief && !isAlarm.value}
      class={isBrief ? "ranking card brief" : "ranking card"}
      aria-label="Ranking"
    >
      <header>
        <h2>{isBrief ? briefTitle : "Likely sources"}</h2>
        {!isWorkspace.value && <MethodChoice />}
        {nodes.value.length > 12 && isWorkspace.value && !isBrief && <NodeBox label="Find node" onPick={seek} />}
      </header>
      {method.value === "dilution" && !isWorkspace.value && <Trust />}
      {assumesSpill.value && !showsRaw.value && (
        <p class="muted small">Ranked on the assumption that the alarm is real.</p>
      )}
      {riddle.value && <p class="muted">Hidden until you have had a go.</p>}
      {nodes.value.length > 12 && !isWorkspace.value && <NodeBox label="Find node" onPick={seek} />}
      <div class={other ? "rows compared" : "rows"} style={{ "--letters": longestId.value }}>
        {ranked.length > 0 && (
          <div class="rank-row heading" aria-hidden="true">
            <span>Node</span>
            <span />
            <span>{showsRaw.value ? "Raw" : METHOD_NAMES[method.value]}</span>
            {other && <span>{METHOD_NAMES[other.method]}</span>}
          </div>
        )}
        <ol>
          {ranked.slice(0, limit).map((node, at) => {
            const group = groupOf.get(node);
            const isFolded =
              group !== undefined && group.nodes.length > LARGE_GROUP && unfolded !== lead(node) && !showsRaw.value;
            const opensGroup =
              group && group.nodes.length > 1 && groupOf.get(ranked[at - 1]) !== group && !showsRaw.value;
            return (
              <li
                key={at}
                data-node={nodes.value[node].id}
                data-probability={values[node]}
                class={group && group.nodes.length > 1 ? "twin" : undefined}
                hidden={
                  isBrief
                    ? at >= briefRows
                    : isFolded && group.nodes.indexOf(node) >= FIRST_FEW && node !== selectedNode.value
                }
              >
                {at > 0 && at === credible && <p class="cut">The {count(credible, "node")} above: the 95% set</p>}
                {opensGroup && (
                  <p class="group">
                    {group.nodes.length} twins, {percent(chanceOf(group))} together
                    {isFolded && (
                      <button type="button" class="link" onClick={() => setUnfolded(lead(node))}>
                        Show all
                      </button>
                    )}
                  </p>
                )}
                <Row node={node} value={values[node]} other={other} />
              </li>
            );
          })}
        </ol>
        {ranked.length > limit && (
          <Button
            label={`Show more of the ${ranked.length.toLocaleString("en")}`}
            onClick={() => setLimit(limit + 6 * PAGE)}
          />
        )}
        {unseen > 0 && posterior.value && (
          <p class="muted">
            {ranked.length > 0
              ? `No sensor can see ${count(unseen, "other node")}.`
              : "There are no readings to rank the nodes by."}
          </p>
        )}
      </div>
    </section>
  );
}

function Row({ node, value, other }: { node: number; value: number; other?: Posterior | null }): JSX.Element {
  const { id, candidate } = nodes.value[node];
  const compared = (assumesSpill.value ? other?.if_spill : other?.probabilities)?.[node] ?? NaN;
  const isTruth = shownTruth.value?.some((spill) => spill.node === id);
  return (
    <button type="button" class="rank-row" aria-pressed={selectedNode.value === node} onClick={() => seek(id)}>
      <b class="clipped" title={id}>
        {id}
        {isTruth && (
          <span class="star" role="img" aria-label="true source">
            {" ★"}
          </span>
        )}
      </b>
      {candidate === false ? (
        <span class="muted">ruled out</span>
      ) : (
        <span class="bar">
          {/* Its length tells the value. In its own shade, a short bar would fade into its track. */}
          <span style={{ width: `${(100 * value) / (highestChance.value ?? 1)}%`, background: colourOf(1) }} />
        </span>
      )}
      <span>{percent(value)}</span>
      {other && (
        <span class={Math.abs(compared - value) > 0.15 ? "differs" : "muted"}>
          <span class="hidden-always">{METHOD_NAMES[other.method]} </span>
          {percent(compared)}
        </span>
      )}
    </button>
  );
}
