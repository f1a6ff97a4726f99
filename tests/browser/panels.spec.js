// The phase diagram and the timeline.

import { expect, test } from "./app.js";

test("the phase diagrams label the paper's regions, and the marker drags the sliders @offline", async ({ app }) => {
  await app.open("#lesson=5");
  const figure = app.page.locator('.figure[data-filled="1"]');
  for (const label of ["A: node 2", "B: nodes 1 and 2", "C: node 1", "false alarms"])
    await expect(figure.locator(".region, .region-key").getByText(label, { exact: true })).toBeVisible();
  const frame = await figure.locator("svg > .frame").boundingBox();
  await app.drag(await app.centreOf(".marker.under"), [frame.x + 0.2 * frame.width, frame.y + 0.4 * frame.height]);
  await app.expectCase(({ fields }) => [fields.eta, fields.gamma], [2, 6]);
  await app.expectVerdict("none");
  await app.press("λ–γ");
  await expect(figure).toContainText("(at η = 2)");
});

for (const [screen, viewport] of Object.entries({
  laptop: { width: 1366, height: 768 },
  phone: { width: 390, height: 844 },
}))
  test(`on a ${screen}, nothing shifts under a slider while the verdict and the lesson change`, async ({ app }) => {
    await app.page.setViewportSize(viewport);
    await app.open("#lesson=5");
    await expect(app.page.locator('.figure[data-filled="1"]')).toBeVisible();
    await app.press("Show me");
    const slider = app.page.locator("[type=range][name=eta]");
    const places = () => Promise.all([slider, app.page.locator(".panel")].map((part) => part.boundingBox()));
    const before = await places();
    const { x, y, width, height } = before[0];
    await app.page.mouse.move(x + 0.66 * width, y + height / 2);
    await app.page.mouse.down();
    for (const [share, verdict] of [
      [0.42, "1"],
      [0.15, "none"],
    ]) {
      await app.page.mouse.move(x + share * width, y + height / 2);
      await app.expectVerdict(verdict);
      await app.settled();
      expect(await places()).toEqual(before);
    }
    await app.page.mouse.up();
    await expect(app.page.locator(".lesson .done").last()).toBeInViewport({ ratio: 1 });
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
