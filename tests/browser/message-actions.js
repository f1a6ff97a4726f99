// What a learner does in the course's second chapter: for each step, one function for each task that is an action.

import { expect } from "./app.js";

/** Waits until Inside BP has drawn all that was asked of it. */
export function caughtUp(app) {
  return expect(app.page.locator(".inside-bp")).toHaveAttribute("aria-busy", "false");
}

/** The square of a node's rule at a step. Squares and cells are drawn in the same order. */
export async function ruleOf(app, node, step) {
  await app.settled();
  await caughtUp(app);
  const cells = await app.page
    .locator("svg.inside [data-cell]")
    .evaluateAll((all) => all.map((cell) => cell.dataset.cell));
  return app.page.locator("svg.inside .factor").nth(cells.indexOf(`${node} ${step}`));
}

const clickRule = (node, step) => async (app) => (await ruleOf(app, node, step)).click();

export const MESSAGE_ACTIONS = [
  [clickRule(4, 1), clickRule(3, 1)],
  [(app) => app.press("Restart", ...Array(9).fill("Next message")), (app) => app.press("Next sweep")],
  [
    async (app) => app.drag(await app.node("1"), await app.node("3")),
    (app) => app.press(...Array(4).fill("Follow the loop")),
    (app) => app.press("Undo"),
  ],
  [(app) => app.press("Convergence", "Off"), (app) => app.press("50%")],
];
