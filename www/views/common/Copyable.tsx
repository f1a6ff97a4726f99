// A line of text, with a button that copies it.

import { Check as Tick, Copy } from "lucide-preact";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { copy } from "../../state/storage/sharing.js";
import { Button } from "./controls.js";

export function Copyable({ label, text }: { label: string; text: string }): JSX.Element {
  const [tried, setTried] = useState({ text: "", isCopied: false });
  const outcome = text && tried.text === text ? (tried.isCopied ? "Copied" : "Copy it by hand") : null;
  return (
    <div class="row copyable">
      <input
        type="text"
        readOnly
        aria-label={`The ${label}`}
        value={text}
        onFocus={(event) => event.currentTarget.select()}
      />
      <Button
        label={outcome ?? `Copy the ${label}`}
        icon={outcome === "Copied" ? Tick : Copy}
        disabled={!text}
        onClick={() => void copy(text).then((isCopied) => setTried({ text, isCopied }))}
      />
    </div>
  );
}
