import { X } from "lucide-preact";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { closeDialog, dialog } from "../../state/view.js";
import { Button } from "../common/controls.js";
import { useLazy } from "../common/useLazy.js";

const TITLES = { examples: "Examples", open: "Open", share: "Share" };

export function Dialogs(): JSX.Element {
  const ref = useRef<HTMLDialogElement>(null);
  const views = useLazy(() => import("../lazy.js"), dialog.value !== null);
  const [title, View] = dialog.value && views ? [TITLES[dialog.value], views[dialog.value]] : [];
  useLayoutEffect(() => (View ? ref.current?.showModal() : ref.current?.close()), [View]);
  return (
    <dialog
      ref={ref}
      aria-label={title}
      onClose={() => ref.current?.open || closeDialog()}
      onPointerDown={(event) => event.target === ref.current && closeDialog()}
    >
      {View && (
        <div class="dialog">
          <header>
            <h2>{title}</h2>
            <Button label="Close" icon={X} iconOnly="always" onClick={closeDialog} />
          </header>
          <View />
        </div>
      )}
    </dialog>
  );
}
