import { X } from "lucide-preact";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { answerCopy, awaitingCopy } from "../../state/document/drawing.js";
import { closeDialog, dialog } from "../../state/view/view.js";
import { Button } from "../common/controls.js";
import { useLazy } from "../common/useLazy.js";

const TITLES = { examples: "Examples", open: "Open", share: "Share", copy: "Make a drawn copy?" };

function close(): void {
  answerCopy(false);
  closeDialog();
}

export function Dialogs(): JSX.Element {
  const ref = useRef<HTMLDialogElement>(null);
  const name = dialog.value ?? (awaitingCopy.value && "copy");
  const views = useLazy(() => import("../lazy.js"), name !== null);
  const [title, View] = name && views ? [TITLES[name], views[name]] : [];
  useLayoutEffect(() => (View ? ref.current?.showModal() : ref.current?.close()), [View]);
  return (
    <dialog
      ref={ref}
      class={name === "copy" ? "question" : undefined}
      aria-label={title}
      onClose={() => ref.current?.open || close()}
      onPointerDown={(event) => event.target === ref.current && close()}
    >
      {View && (
        <div class="dialog">
          <header>
            <h2>{title}</h2>
            <Button label="Close" icon={X} iconOnly="always" onClick={close} />
          </header>
          <View />
        </div>
      )}
    </dialog>
  );
}
