// Keeps the map on what matters, until the user moves it or asks for the whole network.

import { computed } from "@preact/signals";
import { Focus, Maximize } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { chanceOf, isAlarm, isOutdated, isProvisional, isSettled, posterior } from "../../state/answer/answer.js";
import { work } from "../../state/document/document.js";
import { readingsReport } from "../../state/view/reports.js";
import { fitMap, fitted, hasMovedMap, nodePicker, tool } from "../../state/view/view.js";
import { Button } from "../common/controls.js";
import { shownScene } from "../map/MapView.js";
import { overlay } from "../map/overlay.js";
import { isInSight } from "../map/scene.js";
import { alarmedNodes } from "../map/shading.js";

/** Where a method gives no 95% set, the suspects are the groups with this much of the leader's chance. */
const SHARE_OF_LEADER = 0.05;

const suspects = computed((): number[] => {
  if (!posterior.value || !isAlarm.value) return [];
  const { credible_set: credible, groups, ranking } = posterior.value;
  const least = SHARE_OF_LEADER * (ranking.length > 0 ? chanceOf(groups[ranking[0]]) : 0);
  const likely =
    credible.length > 0 ? credible : groups.flatMap((group) => (chanceOf(group) >= least ? group.nodes : []));
  return [...likely, ...alarmedNodes.value, ...(overlay.value.tags ?? []).map((tag) => tag.node)];
});

function isInView(node: number): boolean {
  const point = shownScene?.points[node];
  return !shownScene || !point || isInSight(shownScene, point);
}

export function Framing(): JSX.Element {
  const [wholeFor, setWholeFor] = useState("");
  const nodes = overlay.value.focus ?? suspects.value;
  const isAnswered = (isSettled.value || isProvisional.value) && !isOutdated.value;
  // A new subject is framed afresh. A new answer moves the map only if some of it would be out of sight.
  const subject = [work.value, readingsReport.value?.content, overlay.value.focus === undefined, nodes.length > 0];
  const framed = useRef<unknown[]>([]);
  useEffect(() => {
    const isBusy =
      hasMovedMap.peek() || tool.peek() !== "move" || nodePicker.peek() || document.querySelector(":active");
    if (!isAnswered || isBusy || wholeFor === work.peek()) return;
    if (subject.every((part, at) => part === framed.current[at]) && nodes.every(isInView)) return;
    framed.current = subject;
    if (nodes.length > 0 || fitted.peek().nodes) fitMap(nodes.length > 0 ? nodes : undefined);
  }, [isAnswered, nodes]);
  const isWhole = fitted.value.work !== work.value || !fitted.value.nodes;
  return (
    <div class="choice" role="group" aria-label="What the map shows">
      <Button
        label={overlay.value.focus ? "Affected" : "Suspects"}
        icon={Focus}
        iconOnly="narrow"
        pressed={!isWhole && !hasMovedMap.value}
        disabled={nodes.length === 0}
        onClick={() => [setWholeFor(""), fitMap(nodes)]}
      />
      <Button
        label="Whole network"
        icon={Maximize}
        iconOnly="narrow"
        pressed={isWhole && !hasMovedMap.value}
        onClick={() => [setWholeFor(work.peek()), fitMap()]}
      />
    </div>
  );
}
