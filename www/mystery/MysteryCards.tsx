// The way into each level, for the gallery.

import type { JSX } from "preact";
import { openLink } from "../state/storage/opening.js";
import { closeDialog } from "../state/view/view.js";
import "../styles/mystery.css";
import { LEVELS } from "./levels.js";

function play(level: string): void {
  closeDialog();
  void openLink(`mystery=${level}`);
}

export function MysteryCards(): JSX.Element {
  return (
    <section class="mystery-cards" aria-label="Mysteries">
      <h3>
        Solve a mystery <span class="muted">Find a hidden spill, then see what the engine made of it.</span>
      </h3>
      <ul>
        {LEVELS.map(({ level, title, about }, at) => (
          <li key={level}>
            <button type="button" onClick={() => play(level)}>
              <b>
                {title} <span class="muted small">level {at + 1}</span>
              </b>
              <span>{about}</span>
            </button>
          </li>
        ))}
      </ul>
    </section>
  );
}
