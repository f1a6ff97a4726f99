// The card beside the map while a mystery is on.

import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { embed } from "../state/view/view.js";
import { Play } from "./Play.js";
import { Result } from "./Result.js";
import { game } from "./game.js";
import { LEVELS } from "./levels.js";
import { when } from "./words.js";

export function Card(): JSX.Element | null {
  const played = game.value;
  const heading = useRef<HTMLHeadingElement>(null);
  const isOver = played?.guess !== undefined;
  useEffect(() => {
    // The button that led here has gone. An embedded page must not take the focus of the page around it.
    if (embed.peek() && !document.hasFocus()) return;
    heading.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [played?.puzzle.link, isOver]);
  if (!played) return null;
  const { puzzle, samples } = played;
  const level = LEVELS.find((other) => other.level === puzzle.level);
  return (
    <section
      class={puzzle.case.dosing ? "mystery card" : "mystery card by-delays"}
      data-level={level?.level}
      aria-label="Mystery"
    >
      <h2 ref={heading} tabIndex={-1}>
        {level?.title ?? "A mystery"} {level && <span class="muted">no. {puzzle.seed}</span>}
      </h2>
      {isOver ? <Result key={puzzle.link} played={played} /> : <Play played={played} />}
      <ol class="taken" aria-label="Your samples" aria-live="polite">
        {samples.map(({ node, step, isPositive }) => (
          <li key={`${step} ${node}`} class={isPositive ? "tainted" : undefined}>
            <b>{node}</b> at {when(puzzle.case, step)}: {isPositive ? "tainted" : "clean"}
          </li>
        ))}
      </ol>
    </section>
  );
}
