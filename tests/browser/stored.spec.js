// What was stored with format 1 opens in the page, and so does every link in the manual.

import { fixture, manualPages, readText } from "../support.js";
import { expect, test } from "./app.js";

for (const { name, link, verdict } of JSON.parse(readText(fixture("v1/links.json")))) {
  test(`the version 1 link "${name}" opens`, async ({ app }) => {
    await app.open(`#${link}`);
    await app.expectVerdict(verdict ?? /Mill|Green|unclear/);
  });
}

test("a version 1 autosave opens", async ({ app }) => {
  await app.page.addInitScript(
    (saved) => Object.assign(localStorage, saved),
    JSON.parse(readText(fixture("v1/autosave.json"))),
  );
  await app.open();
  await expect(app.page.getByLabel("Title of the case")).toHaveValue("Every option");
  await app.expectVerdict("Well");
});

test("every link to the page in the manual opens, with the verdict that it states", async ({ app }) => {
  test.slow();
  const links = manualPages().flatMap(({ text }) => [
    ...text.matchAll(/\(http:\/\/127\.0\.0\.1:4173\/(#[^\s)]+)(?: "Verdict: (.+?)")?\)/g),
  ]);
  expect(links.length).toBeGreaterThan(10);
  for (const [, fragment, verdict] of links) {
    await app.page.goto("about:blank");
    await app.open(fragment);
    await expect(app.alert).toHaveCount(0);
    if (verdict) await app.expectVerdict(verdict);
  }
});
