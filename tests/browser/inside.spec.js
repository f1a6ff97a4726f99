// The Inside BP panel: messages, loops and convergence.

import { expect, test } from "./app.js";
import { MESSAGE_ACTIONS, caughtUp, ruleOf } from "./message-actions.js";

const card = (app) => app.page.getByRole("region", { name: "Explanation", exact: true });
const graph = (app) => app.page.locator("svg.inside");

test("the beliefs change from sweep to sweep, end at the answer, and follow the sliders", async ({ app }) => {
  await app.open();
  await app.press("Inside BP");
  await expect(graph(app).locator(".factor")).toHaveCount(43);
  const first = await graph(app).getAttribute("aria-label");
  await app.press("Next sweep");
  await expect(graph(app)).not.toHaveAttribute("aria-label", first);
  await app.page.getByRole("slider", { name: "Sweep" }).press("End");
  await expect(graph(app)).toHaveAttribute("aria-label", "Node 1: 3.8%. Node 2: >99%. Node 3: 3.1%. Node 4: 3.1%");
  await expect(graph(app)).toContainText("exact 94%");
  await app.slide({ gamma: 7 });
  await expect(graph(app)).toContainText("exact 92%");
  await app.press("Time graph");
  await expect(graph(app).locator(".factor")).toHaveCount(0);
});

test("a click on a rule or an edge explains a message, with its numbers @offline", async ({ app }) => {
  await app.open("#lesson=9");
  await (await ruleOf(app, 4, 1)).click();
  await expect(card(app)).toContainText("The sensor at node 4 read 1 at step 1, and no other cause is likely");
  // The priors of v and y are 1 / (1 + e^3) and 1 / (1 + e^2).
  await expect(card(app)).toContainText("4.7% × 11.9% = 0.57%");
  const [from, to] = await Promise.all(
    [await ruleOf(app, 3, 1), graph(app).locator('[data-cell="1 0"]')].map((mark) => mark.boundingBox()),
  );
  const middle = (start, size) => (from[start] + from[size] / 2 + to[start] + to[size] / 2) / 2;
  await app.page.mouse.click(middle("x", "width"), middle("y", "height"));
  await expect(card(app)).toContainText("another cause may explain that, so this is some evidence that node 1");
  await app.press("Restart");
  await expect(card(app)).toContainText("Nothing has been sent along this edge yet");
});

test("the graph is one tab stop, and the keys reach rules and their messages", async ({ app }) => {
  await app.open("#lesson=9");
  await app.button("Convergence").focus();
  const current = card(app).locator(".current th");
  // The first arrow goes to a positive reading's rule, node 3's.
  await app.page.keyboard.press("Tab");
  for (const [key, name] of [
    ["ArrowDown", "Node 1 at step 0"],
    ["ArrowDown", "Node 2 at step 0"],
    ["Enter", "Node 4 at step 1"],
    ["Enter", "Node 4 as a source"],
  ]) {
    await app.page.keyboard.press(key);
    await expect(current).toHaveText(name);
  }
  await app.page.keyboard.press("Escape");
  await expect(card(app)).toContainText("is a tree");
  await app.page.keyboard.press("Tab");
  await expect(app.button("Restart")).toBeFocused();
});

test("messages step one at a time, or skip to those that change something", async ({ app }) => {
  await app.open("#lesson=10");
  const panel = app.page.locator(".inside-bp");
  await app.press("Restart", "Next message");
  await caughtUp(app);
  const skipped = Number(await panel.getAttribute("data-position"));
  expect(skipped).toBeGreaterThan(1);
  await app.page.getByLabel("Skip messages that change little").uncheck();
  await app.press("Next message", "Next message", "Previous message");
  await expect(panel).toHaveAttribute("data-position", String(skipped + 1));
});

test("one pipe closes a loop, the evidence comes back round it, and undo cuts it", async ({ app }) => {
  const [close, follow, cut] = MESSAGE_ACTIONS[2];
  const loop = graph(app).locator(".loop");
  await app.open("#lesson=11");
  await expect(card(app)).toContainText("is a tree");
  await close(app);
  await expect(card(app)).toContainText("has one loop");
  await expect(loop).not.toHaveAttribute("d", "");
  await expect(app.page.locator('[data-node="1"]')).toContainText(/4[89]%.*28%/);
  await follow(app);
  await expect(card(app)).toContainText("its own evidence, come back round the loop");
  await cut(app);
  await expect(card(app)).toContainText("is a tree");
  await expect(loop).toHaveAttribute("d", "");
});

test("an oscillation is made and then cured by damping", async ({ app }) => {
  const [undamp, damp] = MESSAGE_ACTIONS[3];
  await app.open("#lesson=12");
  await undamp(app);
  await expect(card(app)).toContainText(/Not converged after 600 sweeps. Node \d still moves between 5% and 98%/);
  await damp(app);
  await expect(card(app)).toContainText("Converged in");
  await expect(card(app).locator("tbody tr").first()).toContainText(/44%36%$/);
});

test("on a tree, the second sweep brings every belief to its exact value", async ({ app }) => {
  const [send, sweep] = MESSAGE_ACTIONS[1];
  await app.open("#lesson=10");
  await send(app);
  await expect(card(app)).toContainText("strong evidence that node 1 is a source");
  await expect(graph(app)).toHaveAttribute("aria-label", "Node 1: 52%. Node 2: 52%. Node 3: 5.0%. Node 4: 36%");
  await sweep(app);
  await expect(graph(app)).toHaveAttribute("aria-label", "Node 1: 52%. Node 2: 52%. Node 3: 5.0%. Node 4: 5.0%");
  await expect(graph(app).getByText(/^exact/)).toHaveText(["exact 52%", "exact 52%", "exact 5.0%", "exact 5.0%"]);
});

test("a case too large to draw says so, and the panel recovers", async ({ app }) => {
  await app.open();
  await app.press("Inside BP");
  await app.type("Bits of sensor 4", "0".repeat(120));
  await expect(app.page.locator(".panel-inside")).toContainText("cells to draw, and the limit is 400");
  await app.press("Undo");
  await expect(graph(app).locator(".factor")).toHaveCount(43);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });

  test("a finger reads a message, and nothing is wider than the screen", async ({ app }) => {
    await app.open();
    await app.press("Inside BP");
    await (await ruleOf(app, 4, 5)).tap();
    await expect(card(app)).toContainText("The sensor at node 4 read 1 at step 5");
    expect(await app.page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  });
});
