// The lesson, and the panels that it uses.

import { expect, test } from "./app.js";

const pour = (node, step) => `Pour at node ${node}, step ${step}`;

/** What a learner does at each step. */
const ACTIONS = [
  (app) => app.press(pour(1, 0), "Play"),
  (app) => app.press(pour(1, 2), "Clear", pour(2, 2)),
  (app) => app.press(pour(2, 2), pour(2, 3), pour(2, 6)),
  (app) => app.slide({ gamma: 7 }),
  (app) => app.slide({ eta: 5 }).then(() => app.slide({ eta: 2 })),
  async (app) => app.page.mouse.click(...(await app.node("3"))).then(() => app.press("Mark it clean")),
  (app) => app.press("Next sweep", "Exact"),
  (app) => app.type("Bits of sensor 4", "0001110000"),
];

test("each step of the lesson sets up the page, notices its task, and has a link", async ({ app, newApp }) => {
  await app.open();
  await app.press("Lesson");
  const [lesson, visitor] = [app.page.locator(".lesson"), await newApp()];
  for (const [at, act] of ACTIONS.entries()) {
    await expect(lesson).toContainText(`${at + 1}/8`);
    await visitor.open(`#lesson=${at + 1}`);
    await expect(visitor.page.locator(".lesson h2")).toHaveText(await lesson.locator("h2").textContent());
    await app.settled();
    await expect(lesson).toHaveAttribute("data-done", "false");
    await act(app);
    await expect(lesson).toHaveAttribute("data-done", "true");
    await app.press(at < 7 ? "Next" : "Finish");
  }
  await expect(lesson).toBeHidden();
});

test("the phase diagrams label the paper's regions, and the marker drags the sliders", async ({ app }) => {
  await app.open("#lesson=5");
  const figure = app.page.locator('.figure[data-filled="1"]');
  for (const label of ["2", "1 + 2", "1", "none"])
    await expect(figure.locator(".region").getByText(label, { exact: true })).toBeVisible();
  const frame = await figure.locator("svg > .frame").boundingBox();
  await app.drag(await app.centreOf(".marker.under"), [frame.x + 0.2 * frame.width, frame.y + 0.4 * frame.height]);
  await app.expectCase(({ fields }) => [fields.eta, fields.gamma], [2, 6]);
  await app.expectVerdict("none");
  await app.press("λ–γ");
  await expect(figure).toContainText("(at η = 2)");
});

test("the timeline plays the plume on the map", async ({ app }) => {
  await app.open();
  await app.press("Timeline");
  await app.page.getByLabel("Time on the map").fill("6");
  await expect(app.page.locator(".map")).toContainText("Contaminated at time 6");
  await expect(app.page.getByRole("button", { name: /^Node 2: >99%/ })).toBeVisible();
  await app.press("Play");
  await expect(app.page.locator(".map")).toContainText("Contaminated at time 9");
  await app.press("Show the sources again");
  await expect(app.page.locator(".map")).toContainText("Chance of being a source");
});

test("inside BP, the beliefs change from sweep to sweep and end at the answer", async ({ app }) => {
  await app.open();
  await app.press("Inside BP", "Factor graph");
  const graph = app.page.locator("svg.inside");
  await expect(graph.locator(".factor")).toHaveCount(43);
  const first = await graph.getAttribute("aria-label");
  await app.press("Next sweep");
  await expect(graph).not.toHaveAttribute("aria-label", first);
  await app.page.getByRole("slider", { name: "Sweep" }).press("End");
  await expect(graph).toHaveAttribute("aria-label", "Node 1: 3.8%. Node 2: >99%. Node 3: 3.1%. Node 4: 3.1%");
});

test("step 3 keeps the answer back, and counts no task as done before the learner acts", async ({ app }) => {
  await app.open("#lesson=2");
  await app.press(pour(1, 2));
  await app.press("Next");
  await app.settled();
  await expect(app.page.locator(".cost-line")).toContainText("= 40");
  await expect(app.page.locator(".lesson .done, [data-node]")).toHaveCount(0);
  await expect(app.verdict).toHaveText("Which pours would give these readings?");
  await ACTIONS[2](app);
  await app.expectVerdict("2");
});
