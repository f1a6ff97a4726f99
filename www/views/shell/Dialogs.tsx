import { FolderOpen, Trash2, X } from "lucide-preact";
import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { EXAMPLES } from "../../examples/gallery.js";
import { deleteAutosave, listAutosaves } from "../../state/autosave.js";
import { importReadings } from "../../state/importing.js";
import { openExample, openLink } from "../../state/opening.js";
import { dialog } from "../../state/view.js";
import { Button } from "../common/controls.js";
import { pickFiles } from "./FileInput.js";
import { Share } from "./Share.js";

const VIEWS = {
  examples: { title: "Examples", View: Gallery },
  open: { title: "Open", View: Open },
  share: { title: "Share", View: Share },
};

function close(): void {
  dialog.value = null;
}

export function Dialogs(): JSX.Element {
  const ref = useRef<HTMLDialogElement>(null);
  const shown = dialog.value && VIEWS[dialog.value];
  useLayoutEffect(() => (shown ? ref.current?.showModal() : ref.current?.close()), [shown]);
  return (
    <dialog
      ref={ref}
      aria-label={shown?.title}
      onClose={() => ref.current?.open || close()}
      onPointerDown={(event) => event.target === ref.current && close()}
    >
      {shown && (
        <div class="dialog">
          <header>
            <h2>{shown.title}</h2>
            <Button label="Close" icon={X} iconOnly="always" onClick={close} />
          </header>
          <shown.View />
        </div>
      )}
    </dialog>
  );
}

function Gallery(): JSX.Element {
  return (
    <>
      <ul class="gallery">
        {EXAMPLES.map((example) => (
          <li key={example.name}>
            <button type="button" onClick={() => void openExample(example)}>
              <b>{example.title}</b>
              <span>{example.notice}</span>
              <span class="muted small">{example.credit}</span>
            </button>
          </li>
        ))}
      </ul>
      <p class="muted small">
        The method is that of Ortega, Braunstein and Lage-Castellanos,{" "}
        <a href="https://arxiv.org/abs/1809.10626" target="_blank" rel="noreferrer">
          arXiv:1809.10626
        </a>
        . Opening an example keeps your own work, under Open.
      </p>
    </>
  );
}

function Open(): JSX.Element {
  const [pasted, setPasted] = useState("");
  const [saves, setSaves] = useState(listAutosaves);
  const isLink = /^\S*(#|case=)\S+$/.test(pasted.trim());
  return (
    <>
      <div class="row">
        <Button label="Choose files…" icon={FolderOpen} primary onClick={pickFiles} />
        <p class="muted">or drop them anywhere. Nothing leaves this computer.</p>
      </div>
      <p>An EPANET network (.inp), readings for the open network (.csv, .txt, .dat), or a saved case (.json).</p>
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
          onClick={() => (isLink ? [close(), openLink(pasted)] : importReadings("the clipboard", pasted))}
        />
      </div>
      <h3>Your work, autosaved in this browser</h3>
      {saves.length === 0 && <p class="muted">Whatever you change will be listed here.</p>}
      <ul class="saves">
        {saves.map(({ name, title, saved, link }) => (
          <li key={name}>
            <button type="button" onClick={() => [close(), openLink(link)]}>
              <b class="clipped">{title}</b>
              <span class="muted">
                {new Date(saved).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" })}
              </span>
            </button>
            <Button
              label={`Delete ${title}`}
              icon={Trash2}
              iconOnly="always"
              onClick={() => [deleteAutosave(name), setSaves(listAutosaves())]}
            />
          </li>
        ))}
      </ul>
    </>
  );
}
