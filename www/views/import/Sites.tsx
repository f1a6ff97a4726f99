// The names in a file, each matched to a node by typing or on the map, or left out.

import { Crosshair } from "lucide-preact";
import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Series, SiteMatch } from "../../engine/types.js";
import { nodeIndex } from "../../state/document/document.js";
import { inform, notice } from "../../state/view/notices.js";
import { nodePicker, tool } from "../../state/view/view.js";
import { NodeBox } from "../common/NodeBox.js";
import { Button } from "../common/controls.js";
import { count } from "../common/format.js";
import { answer } from "./answer.js";

function match(matches: SiteMatch[]): void {
  answer(({ options: { sites = [] } }) => ({
    sites: [...sites.filter((old) => matches.every(({ site }) => site !== old.site)), ...matches],
  }));
}

/** The site whose node the next press on the map gives, and a way to choose that site. */
function usePicking(onPicked: () => void): [string | null, (site: string | null) => void] {
  const [site, setSite] = useState<string | null>(null);
  useLayoutEffect(() => {
    if (site === null) return undefined;
    tool.value = "move";
    nodePicker.value = (node) => [setSite(null), match([{ site, node }]), onPicked()];
    inform(`Choose the node of "${site}" on the map.`);
    const [hint, listening] = [notice.peek(), new AbortController()];
    addEventListener("keydown", (event) => event.key === "Escape" && setSite(null), listening);
    // On a phone the map is far above this list.
    document.querySelector(".map")?.scrollIntoView({ block: "nearest" });
    return () => {
      listening.abort();
      nodePicker.value = null;
      if (notice.peek() === hint) notice.value = null;
    };
  }, [site]);
  return [site, setSite];
}

export function Sites({ series }: { series: Series[] }): JSX.Element {
  const pickedRow = useRef<HTMLLIElement>(null);
  const [picking, setPicking] = usePicking(() => pickedRow.current?.scrollIntoView({ block: "nearest" }));
  const isId = ({ site }: Series): boolean => nodeIndex.value.has(site);
  const [ids, unmatched] = [series.filter(isId), series.filter(({ node, is_left_out }) => !node && !is_left_out)];
  const list = (listed: Series[]): JSX.Element => (
    <ul class="sites">
      {listed.map(({ site, node, is_left_out, count: readings }) => (
        <li key={site} ref={site === picking ? pickedRow : undefined}>
          <p class={is_left_out ? "left-out" : undefined}>
            <b>{site}</b> <span class="muted small">{count(readings, "reading")}</span>
          </p>
          <NodeBox
            label={`Node of ${site}`}
            placeholder="Node"
            value={node ?? ""}
            onPick={(id) => match([{ site, node: id }])}
          />
          <div class="choice" role="group" aria-label={site}>
            <Button
              label="On the map"
              icon={Crosshair}
              iconOnly="narrow"
              pressed={site === picking}
              onClick={() => setPicking(site === picking ? null : site)}
            />
            <Button label="Leave out" pressed={is_left_out} onClick={() => match([{ site }])} />
          </div>
        </li>
      ))}
    </ul>
  );
  return (
    <>
      {ids.length < series.length && list(series.filter((own) => !isId(own)))}
      {unmatched.length > 1 && unmatched.length < series.length && (
        <div class="row">
          <Button
            label={`Leave the other ${unmatched.length} out`}
            onClick={() => match(unmatched.map(({ site }) => ({ site })))}
          />
        </div>
      )}
      {ids.length > 0 && (
        <details>
          <summary class="muted">{count(ids.length, "site")} named by node ID</summary>
          {list(ids)}
        </details>
      )}
    </>
  );
}
