// The dilution method in the page.

import { fixture } from "../support.js";
import { expect, test } from "./app.js";

test("a user's network is solved by dilution, and one click compares BP", async ({ app }) => {
  await app.open();
  await app.load(fixture("village.inp"), fixture("village.csv"));
  await expect(app.button("Dilution")).toHaveAttribute("aria-pressed", "true");
  const before = await app.ranking();
  expect(before.slice(0, 3).map(([id]) => id)).toContain("Green");
  await app.press("Timeline");
  await expect(app.page.locator(".figure .pour-dot").nth(1)).toBeVisible();
  await app.press("BP");
  await expect(app.page.locator(".solver summary")).toContainText("Converged");
  await app.press("Dilution");
  await expect.poll(() => app.ranking()).toEqual(before);
});

test("saying that the spill is still running changes the answer, and is kept in the case", async ({ app }) => {
  await app.open("#example=net3-sampling");
  await app.settled();
  const before = await app.ranking();
  await app.page.locator(".solver summary").click();
  await app.page.getByLabel("The spill is still running").check();
  await expect(app.page.locator(".solver summary")).toContainText("Solved for a running spill");
  await app.expectCase((source) => source.solver.still_running, true);
  await expect.poll(() => app.ranking()).not.toEqual(before);
});

test("in the Net3 example, suggested samples shrink the 95% set, which keeps the source", async ({ app }) => {
  await app.open("#example=net3-sampling");
  const setSize = async () => app.settled().then(() => app.page.locator(".marks circle.credible").count());
  await expect(app.page.locator(".label.sample")).toHaveText(["crew 1", "crew 2"]);
  const before = await setSize();
  for (let round = 0; round < 3; round++) {
    await app.page.locator(".samples").getByRole("button", { name: "Simulate" }).first().click();
    await expect(app.page.locator(".record")).toHaveCount(6 + round);
  }
  expect(await setSize()).toBeLessThan(0.6 * before);
  await expect(app.page.locator(".cautions")).toContainText(/inside the 95% set|was found/);
  await app.page.locator(".samples").getByRole("button", { name: "Clean" }).first().click();
  await app.expectCase((source) => source.sensors.at(-1).readings, `${"?".repeat(28)}0`);
  await app.page.getByLabel("Show where the water").check();
  await expect(app.page.locator(".map")).toContainText("Contaminated at time 7:00");
});
