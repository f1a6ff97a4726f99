import type { JSX } from "preact";
import { EXAMPLES } from "../../examples/gallery.js";
import { MysteryCards } from "../../mystery/MysteryCards.js";
import { openExample } from "../../state/storage/opening.js";
import { Thumbnail } from "./Thumbnail.js";

export function Gallery(): JSX.Element {
  return (
    <>
      <MysteryCards />
      <h3>Explore an example</h3>
      <ul class="gallery">
        {EXAMPLES.map((example) => (
          <li key={example.name}>
            <button type="button" onClick={() => void openExample(example)}>
              <Thumbnail sketch={example.sketch} />
              <span class="about">
                <b>{example.title}</b>
                <span class="teaches">{example.teaches}</span>
                <span class="small">{example.notice}</span>
                <span class="muted small">{example.credit}</span>
              </span>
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
