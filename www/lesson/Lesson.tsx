import { ArrowLeft, ArrowRight, Circle, CircleCheck, X } from "lucide-preact";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { work } from "../state/document.js";
import { openLessonStep } from "../state/opening.js";
import { lessonStep, riddle } from "../state/view.js";
import { Button } from "../views/common/controls.js";
import { LESSON } from "./steps.js";

function end(): void {
  lessonStep.value = null;
}

export function Lesson(): JSX.Element | null {
  const number = lessonStep.value ?? 0;
  const step = LESSON[number - 1];
  // Tasks are done in order, and stay done while the learner plays on.
  const progress = useRef({ work: "", done: 0 });
  if (progress.current.work !== work.value) progress.current = { work: work.value, done: 0 };
  while (step?.tasks[progress.current.done]?.isDone()) progress.current.done++;
  const { done } = progress.current;
  const question = done < step?.tasks.length ? (step.riddle ?? null) : null;
  useLayoutEffect(() => void (riddle.value = question), [question]);
  if (!step) return null;
  const isLast = number === LESSON.length;
  return (
    <section class="lesson card" aria-label="Lesson" data-done={done === step.tasks.length}>
      <header>
        <h2>
          <span class="muted">
            {number}/{LESSON.length}
          </span>{" "}
          {step.title}
        </h2>
        <Button label="Close the lesson" icon={X} iconOnly="always" onClick={end} />
      </header>
      <p>{step.text}</p>
      <div class="tasks">
        <ul aria-live="polite">
          {step.tasks.slice(0, done + 1).map((task, at) => (
            <li key={task.ask} class={at < done ? "done" : "to-do"}>
              {at < done ? (
                <CircleCheck size={17} role="img" aria-label="Done:" />
              ) : (
                <Circle size={17} aria-hidden="true" />
              )}
              {at < done ? task.lesson : task.ask}
            </li>
          ))}
        </ul>
        <footer>
          <Button label="Back" icon={ArrowLeft} disabled={number === 1} onClick={() => openLessonStep(number - 1)} />
          <Button
            label={isLast ? "Finish" : "Next"}
            icon={ArrowRight}
            primary={done === step.tasks.length}
            onClick={isLast ? end : () => openLessonStep(number + 1)}
          />
        </footer>
      </div>
    </section>
  );
}
