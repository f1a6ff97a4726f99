import type { JSX } from "preact";
import { EXAMPLES } from "../../examples/gallery.js";
import { openExample } from "../../state/opening.js";

export function Gallery(): JSX.Element {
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
