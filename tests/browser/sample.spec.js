// The dilution method in the page.

import { fixture, shared } from "../support.js";
import { expect, skipWithoutShared, test } from "./app.js";

test("a user's network is solved by dilution, and one click compares BP", async ({ app }) => {
  await app.open();
  await app.load(fixture("village.inp"), fixture("village.csv"));
  await app.press("Source");
  await expect(app.button("Dilution")).toHaveAttribute("aria-pressed", "true");
  const before = await app.ranking();
  expect(before.slice(0, 3).map(([id]) => id)).toContain("Green");
  await app.press("BP");
  await expect(app.page.locator(".solver summary")).toContainText("Converged");
  await expect(app.verdict).toContainText("ignores dilution and changing flows");
  await app.press("Spread");
  await expect(app.page.locator(".omissions")).toContainText(
    "no sensor downstream: not listed, but may be contaminated",
  );
  await app.press("Switch to Dilution");
  await expect.poll(() => app.ranking()).toEqual(before);
});

test("saying that the spill is still running changes the answer, and is kept in the case", async ({ app }) => {
  await app.open("#example=net3-sampling");
  await app.settled();
  const before = await app.ranking();
  await app.press("Source");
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
    await expect(app.page.locator(".strip .grab")).toHaveCount(1 + round);
  }
  expect(await setSize()).toBeLessThan(0.6 * before);
  await expect(app.page.locator(".cautions")).toContainText(/inside the 95% set|was found/);
  await app.page.locator(".samples").getByRole("button", { name: "Clean" }).first().click();
  await app.expectCase((source) => source.sensors.at(-1).readings, `${"?".repeat(28)}0`);
});

test("an unconfirmed alarm is ranked and coloured as if real, and says so", async ({ app }) => {
  skipWithoutShared();
  await app.open();
  await app.load(shared("networks/Net3-wst.inp"), shared("readings/wst-net3-alarm.dat"));
  await expect(app.verdict).toContainText(/alarm at sensor 149 since 11:15/);
  await expect(app.page.locator(".cautions")).toContainText("To settle it");
  await expect(app.page.locator(".ranking")).toContainText("on the assumption that the alarm is real");
  await expect(app.page.locator(".key")).toContainText("if the alarm is real");
  const [[leader, chance]] = await app.ranking();
  await expect(app.verdict).toContainText(`node ${leader} (${Math.round(100 * chance)}%)`);
  expect(await app.page.locator(".sheet circle.credible").count()).toBeLessThanOrEqual(5);
});

test("the default simulation reaches a sensor, and one that reaches none says so", async ({ app }) => {
  await app.open();
  await app.load(fixture("village.inp"), ["log.csv", "time_s,Forge\n0,0\n60,0\n1800,0"]);
  await app.press("Simulate", "Simulate the spill");
  await app.expectCase((source) => source.sensors[0].readings.includes("1"), true);
  await app.type("Node of spill 1", "Church");
  await app.press("Simulate the spill");
  await expect(app.alert).toContainText("No sensor noticed this spill");
});
