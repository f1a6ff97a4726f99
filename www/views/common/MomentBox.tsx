// A box for a time, which is by the wall clock if the case's readings were.

import type { ComponentProps, JSX } from "preact";
import { calendar } from "../../state/document/document.js";
import { TextBox } from "./controls.js";

export function MomentBox(box: ComponentProps<typeof TextBox>): JSX.Element {
  return (
    <label class={calendar.value ? "field dated" : "field"}>
      <span>{calendar.value ? box.label : `${box.label}, h:mm`}</span>
      <TextBox {...box} />
    </label>
  );
}
