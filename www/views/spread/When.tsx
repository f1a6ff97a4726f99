import type { JSX } from "preact";

export function When(): JSX.Element {
  return <div class="when" />;
}
