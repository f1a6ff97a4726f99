// The course's chapters. Links count its steps from 1, straight through, so a new step goes at the end.

import { MESSAGE_STEPS } from "./chapters/messages.js";
import { MODEL_STEPS } from "./chapters/model.js";
import { SENSOR_STEPS } from "./chapters/sensors.js";
import { WATER_STEPS } from "./chapters/water.js";

export const CHAPTERS = [
  { title: "The model", steps: MODEL_STEPS },
  { title: "How BP works", steps: MESSAGE_STEPS },
  { title: "Real water", steps: WATER_STEPS },
  { title: "Placing sensors", steps: SENSOR_STEPS },
];

export const STEPS = CHAPTERS.flatMap(({ steps }) => steps);
