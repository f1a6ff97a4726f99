// The phase diagram and the timeline.

import { expect, test } from "./app.js";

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
