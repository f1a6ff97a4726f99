// The second chapter: how belief propagation works, and why loops mislead it.

import type { Step } from "../step.js";

export const MESSAGE_STEPS: Step[] = [];
