// Accessibility and fit, in every panel and dialog.

import axe from "axe-core";
import { fixture } from "../support.js";
import { expect, test } from "./app.js";

async function check(app, where) {
  await app.settled();
  const { violations } = await app.page.evaluate(`${axe.source}; axe.run()`);
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  expect
    .soft(
      serious.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`),
      where,
    )
    .toEqual([]);
  expect
    .soft(await app.page.evaluate(() => document.documentElement.scrollWidth), where)
    .toBe(app.page.viewportSize().width);
}

for (const [name, options] of Object.entries({
  "a light laptop": { colorScheme: "light" },
  "a dark phone": {
    colorScheme: "dark",
    viewport: { width: 390, height: 844 },
    hasTouch: true,
    isMobile: true,
    reducedMotion: "reduce",
  },
})) {
  test.describe(name, () => {
    test.use(options);

    test("axe finds nothing serious, and nothing overflows", async ({ app }) => {
      const eachPanel = async () => {
        await app.settled();
        for (const title of await app.page
          .getByRole("navigation", { name: "Panels" })
          .getByRole("button")
          .allTextContents()) {
          await app.press(title);
          await expect(app.page.locator(".panel progress")).toHaveCount(0);
          await check(app, title);
        }
      };
      await app.open("#lesson=7");
      await app.page.getByText("The formula").click();
      await app.page.locator(".solver summary").click();
      await app.page.locator('[data-node="1"] button').click();
      await eachPanel();
      await app.load(fixture("village.inp"), fixture("village.csv"));
      await app.page.locator("[data-node] button").first().click();
      await eachPanel();
      for (const title of ["Examples", "Open", "Share"]) {
        await app.press(title);
        await check(app, title);
        await app.press("Close");
      }
      await app.press("New");
      await app.load(["empty.inp", ""]);
      await check(app, "a blank canvas with an error");
    });
  });
}
