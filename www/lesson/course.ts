// The course as the page sees it. All of it loads when it is first wanted.

import "../styles/lesson.css";
import { startAttempts } from "./attempt.js";

startAttempts();

export { Lesson } from "./Lesson.js";
export { resume, showStep } from "./moves.js";
export { STEPS } from "./steps.js";
