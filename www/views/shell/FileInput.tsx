// The ways in for a file: picked, dropped anywhere on the page, or pasted as cells.

import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { pasteReadings, openFiles } from "../../state/storage/importing.js";
import { isTyping } from "./shortcuts.js";

export function pickFiles(): void {
  document.querySelector<HTMLInputElement>("input[type=file]")?.click();
}

function onPick({ currentTarget: input }: { currentTarget: HTMLInputElement }): void {
  if (input.files?.length) openFiles([...input.files]);
  // The same file can then be picked again, once it has been mended.
  input.value = "";
}

function onPaste(event: ClipboardEvent): void {
  const text = event.clipboardData?.getData("text/plain") ?? "";
  if (!isTyping(event) && /[\r\n]/.test(text.trim())) pasteReadings("the clipboard", text);
}

export function FileInput(): JSX.Element {
  const [isOver, setOver] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const onDrag = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setOver(event.type === "dragover" || (event.type === "dragleave" && event.relatedTarget !== null));
      if (event.type === "drop") openFiles([...event.dataTransfer.files]);
    };
    for (const type of ["dragover", "dragleave", "drop"] as const) addEventListener(type, onDrag, listening);
    document.addEventListener("paste", onPaste, listening);
    return () => listening.abort();
  }, []);
  return (
    <>
      <input type="file" multiple hidden aria-label="Network, readings or case file" onChange={onPick} />
      {isOver && <div class="drop">Drop an EPANET network, readings or a case. It stays on this computer.</div>}
    </>
  );
}
