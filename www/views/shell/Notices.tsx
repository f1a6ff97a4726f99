// Messages and progress, over the foot of the page.

import { X } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { isProvisional, solveProgress } from "../../state/answer/answer.js";
import { notice } from "../../state/view/notices.js";
import { cancelSolve } from "../../state/answer/solver.js";
import { cancelTasks, task } from "../../state/view/tasks.js";
import { Button } from "../common/controls.js";

/** A message that is no error goes by itself, after time to read it. */
const MS_PER_CHARACTER = 90;
/** One that offers an action also leaves time to decide, and to reach the button. */
const MS_TO_ACT = 15_000;

function dismiss(): void {
  notice.value = null;
}

export function Notices(): JSX.Element {
  const shown = notice.value;
  // A provisional answer can be used, so its progress goes quietly under the verdict.
  const busy = task.value ?? (isProvisional.value ? null : solveProgress.value);
  useEffect(() => {
    if (shown?.tone !== "info") return undefined;
    const timer = setTimeout(dismiss, (shown.action ? MS_TO_ACT : 2000) + MS_PER_CHARACTER * shown.text.length);
    return () => clearTimeout(timer);
  }, [shown]);
  return (
    <aside class="notices" aria-label="Messages">
      {busy && (
        <div class="notice busy">
          <span>{busy.stage}…</span>
          <progress key={busy.stage} aria-label={busy.stage} {...(busy.share !== undefined && { value: busy.share })} />
          <Button label="Cancel" onClick={task.value ? cancelTasks : cancelSolve} />
        </div>
      )}
      {shown && (
        <div class={`notice ${shown.tone}`} role="alert">
          <p class="verbatim">{shown.text}</p>
          {shown.action && <Button label={shown.action.label} onClick={() => [dismiss(), shown.action?.run()]} />}
          <Button label="Dismiss" icon={X} iconOnly="always" onClick={dismiss} />
        </div>
      )}
    </aside>
  );
}
