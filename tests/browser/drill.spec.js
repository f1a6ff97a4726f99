// The drill in the page, and the trust that it and the solver go by.

import { fixture, headwater } from "../support.js";
import { expect, test } from "./app.js";

test("a drill can be stopped, and run again gives the command line's report @offline", async ({ app }) => {
  const files = [fixture("village.inp"), fixture("village.csv")];
  const trust = app.page.getByRole("group", { name: "How far do you trust the model?" });
  const drill = app.page.getByRole("region", { name: "Drill" });
  await app.open();
  await app.press("Simulate");
  await expect(app.button("Simulate the spill")).toBeVisible();
  await expect(drill.or(trust)).toHaveCount(0);

  await app.load(...files);
  await app.press("Source");
  await app.page.getByText("Settings").click();
  await app.press("Roughly");
  await app.expectCase((source) => source.solver?.trust, "rough");
  await app.press("Simulate");
  await expect(app.button("Simulate the spill")).toBeVisible();
  await expect(drill).toHaveCount(0);
  await app.press("Sensors");
  await app.type("Spills in the drill", "1000");
  await app.press("Run a drill");
  await expect(drill).toContainText(/Spill \d+ of 1000/);
  await app.press("Stop the drill");
  await app.type("Spills in the drill", "3");
  await app.press("Run a drill");
  const { summary } = JSON.parse(headwater("drill", ...files, "--spills", "3", "--trust", "rough", "--json").stdout);
  await expect(drill.locator(".findings > p")).toHaveText(summary);

  await app.press("Source", "BP");
  await app.page.getByText("Settings").click();
  await expect(app.page.getByLabel("Most sweeps")).toBeVisible();
  await expect(trust).toHaveCount(0);
  await app.press("Sensors");
  await expect(drill).toContainText("The case has changed since this drill.");
});

test("the model's own answer is shown, marked as provisional, until the copies are summed", async ({ app }) => {
  // The mark may be brief, so the page itself notes what stood beside it.
  await app.page.addInitScript(() => {
    const note = () => {
      if (!document.querySelector(".refining")) return;
      const isFaded = document.querySelector(".outdated, .sentence.provisional") !== null;
      window.beside ??= {
        status: document.body.dataset.status,
        isFaded,
        isRanked: !!document.querySelector("[data-node]"),
      };
    };
    new MutationObserver(note).observe(document, { childList: true, subtree: true });
  });
  await app.open("#example=net3-sampling");
  expect(await app.page.evaluate(() => window.beside)).toEqual({ status: "solving", isFaded: false, isRanked: true });
  await expect(app.page.locator(".refining")).toHaveCount(0);
});
