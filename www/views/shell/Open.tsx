import { FolderOpen, Trash2, Undo2 } from "lucide-preact";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { type Autosave, deleteAutosave, listAutosaves } from "../../state/storage/autosave.js";
import { pasteReadings } from "../../state/storage/importing.js";
import { openLink } from "../../state/storage/opening.js";
import { closeDialog } from "../../state/view/view.js";
import { Button } from "../common/controls.js";
import { pickFiles } from "./FileInput.js";

export function Open(): JSX.Element {
  const [pasted, setPasted] = useState("");
  const [saves] = useState(listAutosaves);
  const isLink = /^\S*(#|case=)\S+$/.test(pasted.trim());
  return (
    <>
      <div class="row">
        <Button label="Choose files…" icon={FolderOpen} primary onClick={pickFiles} />
        <p class="muted">or drop them anywhere. Nothing leaves this computer.</p>
      </div>
      <p>
        An EPANET network (.inp), readings for the open network (.csv, .txt, .dat, .xlsx), or a saved case or report
        (.json, .html).
      </p>
      <h3>Paste readings from a spreadsheet, or a link</h3>
      <textarea
        aria-label="Pasted readings or link"
        rows={4}
        placeholder={"node,time_s,value\n28,0,0\n28,60,1"}
        value={pasted}
        onInput={(event) => setPasted(event.currentTarget.value)}
      />
      <div class="row">
        <Button
          label={isLink ? "Open the link" : "Use these readings"}
          disabled={pasted.trim() === ""}
          onClick={() => (isLink ? [closeDialog(), openLink(pasted)] : pasteReadings("the clipboard", pasted))}
        />
      </div>
      <h3>Your work, autosaved in this browser</h3>
      {saves.length === 0 && <p class="muted">Whatever you change will be listed here.</p>}
      <ul class="saves">
        {saves.map((save) => (
          <Save key={save.name} {...save} />
        ))}
      </ul>
    </>
  );
}

/** A deleted save keeps its row, with an undo, for as long as the dialog is open. */
function Save({ name, title, saved, link }: Autosave & { name: string }): JSX.Element {
  const [deleted, setDeleted] = useState<{ restore(): boolean; isStuck?: boolean } | null>(null);
  const toggle = (): void => {
    if (deleted) setDeleted(deleted.restore() ? null : { ...deleted, isStuck: true });
    else setDeleted({ restore: deleteAutosave(name) });
  };
  const date = new Date(saved).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  return (
    <li>
      <button type="button" disabled={deleted !== null} onClick={() => [closeDialog(), openLink(link)]}>
        <b class="clipped">{title}</b>
        <span class="muted" aria-live="polite">
          {deleted?.isStuck ? "No room: delete another first" : deleted ? "Deleted" : date}
        </span>
      </button>
      <Button
        {...(deleted ? { label: "Undo", icon: Undo2 } : { label: `Delete ${title}`, icon: Trash2, iconOnly: "always" })}
        onClick={toggle}
      />
    </li>
  );
}
