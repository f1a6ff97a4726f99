// Every way out: a link, a file, an embedded page, figures, a table and a mystery.

import { Download } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { messageOf } from "../../engine/problem.js";
import { Maker } from "../../mystery/Maker.js";
import { isSettled } from "../../state/answer/answer.js";
import { epanet, method } from "../../state/document/document.js";
import { LONGEST_SAFE_LINK, download, saveCase, saveLink, shareableLink } from "../../state/storage/sharing.js";
import { handOver } from "../../state/storage/handover.js";
import { resultsCsv } from "../../state/answer/solver.js";
import { EMBED_PARTS, type EmbedPart, hidesAnswer, mystery } from "../../state/view/view.js";
import { Copyable } from "../common/Copyable.js";
import { ExportButtons } from "../common/ExportButtons.js";
import { Button, Check } from "../common/controls.js";
import { count } from "../common/format.js";
import { exportMap } from "../map/exportMap.js";

const PART_NAMES: Record<EmbedPart, string> = {
  sliders: "Sliders",
  pattern: "Readings",
  ranking: "Ranking",
  panels: "Panels",
  drawing: "Drawing tools",
};

async function saveResults(): Promise<void> {
  if (method.peek() === "dilution") return handOver("csv");
  // The byte-order mark tells Excel that the names are UTF-8.
  download("-results.csv", new Blob(["\ufeff", await resultsCsv()], { type: "text/csv" }));
}

export function Share(): JSX.Element {
  const [parts, setParts] = useState<EmbedPart[]>(["sliders", "pattern"]);
  const [links, setLinks] = useState({ page: "", embedded: "", fault: "" });
  useEffect(() => {
    Promise.all([shareableLink(), shareableLink(parts)]).then(
      ([page, embedded]) => setLinks({ page, embedded, fault: "" }),
      (error: unknown) => setLinks({ page: "", embedded: "", fault: messageOf(error) }),
    );
  }, [parts]);
  const iframe = `<iframe src="${links.embedded.replaceAll("&", "&amp;")}" title="Headwater" width="100%" height="620" style="border:0"></iframe>`;
  return (
    <>
      <h3>Link</h3>
      <p class="muted">
        {mystery.value
          ? "It gives everyone this puzzle from the start, with nothing of your game"
          : "It holds the whole case and this view"}
        {epanet.value?.inp && ", your network included: whoever has the link has the network"}.
      </p>
      <Copyable label="link" text={links.page} />
      {links.fault && <p class="caution">{links.fault}</p>}
      {links.page.length > LONGEST_SAFE_LINK && (
        <p class="caution">
          At {count(links.page.length, "character")}, this link is too long for most mail and chat.{" "}
          {mystery.value ? (
            <Button label="Save it as a file" icon={Download} onClick={() => saveLink(links.page)} />
          ) : (
            "Save the case and send the file."
          )}
        </p>
      )}
      {!mystery.value && <Saving />}
      <h3>Embed in a course page</h3>
      {!mystery.value && (
        <div class="row">
          {EMBED_PARTS.map((part) => (
            <Check
              key={part}
              label={PART_NAMES[part]}
              checked={parts.includes(part)}
              onChange={(isOn) =>
                setParts(EMBED_PARTS.filter((other) => (other === part ? isOn : parts.includes(other))))
              }
            />
          ))}
        </div>
      )}
      <Copyable label="embed code" text={links.embedded && iframe} />
      {!mystery.value && <Maker />}
    </>
  );
}

function Saving(): JSX.Element {
  return (
    <>
      <h3>Save</h3>
      <div class="row">
        <Button label="Case (JSON)" icon={Download} onClick={saveCase} />
        <Button
          label="Results (CSV)"
          icon={Download}
          disabled={!isSettled.value || hidesAnswer.value}
          onClick={() => void saveResults()}
        />
        <span class="row">
          Map: <ExportButtons what="map" onExport={exportMap} />
        </span>
      </div>
      <p class="muted small">The timeline and the phase diagram are saved from their panels.</p>
    </>
  );
}
