// The card of the open step: its text, its tasks, and the way to the others.

import { ArrowLeft, ArrowRight, List, X } from "lucide-preact";
import type { JSX, RefObject } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { work } from "../state/document/document.js";
import { Button } from "../views/common/controls.js";
import { Contents } from "./Contents.js";
import { Tasks } from "./Tasks.js";
import { type Attempt, attempt } from "./attempt.js";
import { close, goTo, wantsFocus } from "./moves.js";
import { CHAPTERS, STEPS } from "./steps.js";

/** Where the focus goes when the card closes: the Lesson button, or in an embedded page the map. */
const WAY_OUT = ".top nav button, .layers";

/** A real network then opens on another screen, which has no card to pass the focus on. */
function leave(): void {
  document.querySelector<HTMLElement>(WAY_OUT)?.focus();
  close();
}

/** The card stays over the page, so messages and scrolling must know how much it covers. */
function usePublishedHeight(card: RefObject<HTMLElement | null>): void {
  useLayoutEffect(() => {
    const { style } = document.documentElement;
    const observer = new ResizeObserver(() => style.setProperty("--lesson-height", `${card.current?.offsetHeight}px`));
    if (card.current) observer.observe(card.current);
    return () => [observer.disconnect(), style.removeProperty("--lesson-height")];
  }, []);
}

export function Lesson(): JSX.Element | null {
  const go = attempt.value;
  const hadFocus = document.activeElement?.closest(".lesson");
  useLayoutEffect(() => {
    if (hadFocus && !hadFocus.contains(document.activeElement))
      document.querySelector<HTMLElement>(go ? ".lesson h2" : WAY_OUT)?.focus();
  }, [go]);
  return go ? <Card key={work.value} go={go} /> : null;
}

function Card({ go }: { go: Attempt }): JSX.Element {
  const { number, step } = go;
  const [showsContents, setShowsContents] = useState(false);
  const [card, heading] = [useRef<HTMLElement>(null), useRef<HTMLHeadingElement>(null)];
  usePublishedHeight(card);
  useLayoutEffect(() => {
    if (!wantsFocus.value) return;
    wantsFocus.value = false;
    heading.current?.focus({ preventScroll: true });
    // Each step is read from its verdict and its map down.
    for (const scrolled of [window, card.current?.parentElement]) scrolled?.scrollTo(0, 0);
  }, [wantsFocus.value]);
  const chapter = CHAPTERS.findIndex(({ steps }) => steps.includes(step));
  const isDone = go.done.value === step.tasks.length;
  const isLast = number === STEPS.length;
  return (
    <section ref={card} class="lesson card" aria-label="Lesson" data-done={isDone}>
      <header>
        <h2 ref={heading} tabIndex={-1}>
          <span class="muted">
            {number}/{STEPS.length}
          </span>{" "}
          {step.title}
        </h2>
        <Button label="Close the lesson" icon={X} iconOnly="always" onClick={leave} />
      </header>
      <div class="matter">
        {showsContents ? (
          <Contents open={number} />
        ) : (
          <>
            <p>{step.text}</p>
            <Tasks go={go} />
          </>
        )}
      </div>
      <footer>
        <Button label="Back" icon={ArrowLeft} disabled={number === 1} onClick={() => goTo(number - 1)} />
        <Button
          label={`Chapter ${chapter + 1} of ${CHAPTERS.length}`}
          icon={List}
          hint={`${CHAPTERS[chapter].title}. See all the chapters, and jump to a step`}
          pressed={showsContents}
          onClick={() => setShowsContents(!showsContents)}
        />
        <Button
          label={isLast ? "Finish" : "Next"}
          icon={ArrowRight}
          primary={isDone}
          onClick={isLast ? leave : () => goTo(number + 1)}
        />
      </footer>
    </section>
  );
}
