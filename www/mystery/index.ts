// What the page loads when a mystery is opened.

import "../styles/mystery.css";

export { Card } from "./Card.js";
export { Evidence } from "./Evidence.js";
export { openMystery } from "./game.js";
