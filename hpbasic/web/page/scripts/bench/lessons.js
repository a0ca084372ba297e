/** The lessons. Each command in a lesson's text has a button that does the same on this page. */

/** @import {Exercise, Lesson} from "../protocol.js" */

import { button, choice, make, part } from "../dom.js";

const INTRODUCTION =
  "Each takes about twenty minutes, needs a little BASIC, and ends in exercises. " +
  "The buttons in a lesson load its programs into the calculator.";

/**
 * @param {Lesson[]} lessons
 * @param {(exercise: Exercise) => void} perform
 */
export function connectLessons(lessons, perform) {
  const place = part("lesson");

  function showContents() {
    const choices = lessons.map(({ title, question }, index) =>
      choice(title, question, () => turnTo(index)),
    );
    place.replaceChildren(
      make("h2", {}, "Lessons in rounding error"),
      make("p", {}, INTRODUCTION),
      make("ol", { className: "choices" }, ...choices),
    );
  }

  /** @param {number} index */
  function showLesson(index) {
    const { html, exercises } = lessons[index];
    place.innerHTML = html;
    for (const control of place.querySelectorAll("button")) {
      const { exercise, lesson } = control.dataset;
      control.onclick = () =>
        lesson ? turnTo(Number(lesson)) : perform(exercises[Number(exercise)]);
    }
    const back = () => button("link", () => turnTo(-1), "← All lessons");
    const next = lessons[index + 1];
    place.prepend(back());
    place.append(
      make(
        "div",
        { className: "tools" },
        back(),
        next ? button("", () => turnTo(index + 1), `Next: ${next.title}`) : "",
      ),
    );
  }

  /** @param {number} index Or -1 for the contents. */
  function turnTo(index) {
    if (index < 0) showContents();
    else showLesson(index);
    place.focus({ preventScroll: true });
    if (place.getBoundingClientRect().top < 0) place.scrollIntoView();
  }

  showContents();
}
