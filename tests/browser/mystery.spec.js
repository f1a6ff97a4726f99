// Mysteries: played, reloaded, set by a lecturer, and never given away.

import axe from "axe-core";
import { expect, test } from "./app.js";

/** F pours at step 2. B → D → F → H, each pipe in 2 steps, so D at step 0 and H at step 4 would read the same. */
const VILLAGE = "#mystery=1.small.2024";
const ASKING = "Something got into the water. Where?";

const card = (app) => app.page.getByRole("region", { name: "Mystery" });
const taken = (app) => app.page.locator(".taken li");
const records = (app) =>
  app.page.locator(".evidence .record").evaluateAll((rows) => rows.map((row) => row.getAttribute("aria-label")));

async function open(app, link) {
  await app.open(link);
  await expect(app.page.locator(".evidence .record").first()).toBeVisible();
  return app;
}

async function sample(app, node, step) {
  const before = await taken(app).count();
  await card(app).getByLabel("Node").selectOption(node);
  await card(app).getByLabel("When").fill(String(step));
  await app.page.getByRole("button", { name: `Sample ${node} at` }).click();
  await expect(taken(app)).toHaveCount(before + 1);
}

async function name(app, node) {
  await card(app).getByLabel("Node").selectOption(node);
  await app.press(`Name ${node} as the source`);
  await expect(app.page.locator(".beliefs")).toBeVisible();
  await app.settled();
}

async function expectNothingShown(app) {
  await expect(app.verdict).toHaveText(ASKING);
  await expect(app.page.locator("body")).not.toContainText(/%|★|twins/);
  const leaks = "[data-probability], [data-verdict], .tabs, .panel, .body.seen, .twins path, .credible, .inferred";
  await expect(app.page.locator(leaks)).toHaveCount(0);
}

test("samples settle a mystery, and a reload keeps the game while its address starts it afresh", async ({
  app,
  newApp,
}) => {
  await open(app, `${VILLAGE}&panel=explain&raw=1`);
  await expectNothingShown(app);
  await sample(app, "D", 0);
  await app.page.keyboard.press("Control+z");
  await app.page.reload();
  await app.settled();
  await expect(taken(app)).toHaveText(["D at step 0: clean"]);
  await sample(app, "F", 2);
  await expect(taken(app).last()).toHaveText("F at step 2: tainted");
  await expect(app.button("F at step 2: tainted (0 left)")).toBeDisabled();
  await app.press("Later");
  await expect(app.button("No samples left")).toBeDisabled();
  await expectNothingShown(app);
  await name(app, "F");
  await expect(app.verdict).toHaveText("You found it: the source was F.");
  await expect(card(app)).toContainText("Node F poured at step 2. Only F fits all the evidence.");
  // Without the samples, the engine could not have parted F from its twins.
  await expect(app.page.locator(".beliefs li").first()).toHaveText(/^F ★ true ● yours(9\d|>99)%$/);
  await app.page.reload();
  await expect(app.verdict).toHaveText("You found it: the source was F.");

  await app.settled();
  expect(app.page.url()).toBe(app.site + VILLAGE);
  await expectNothingShown(await open(await newApp(), app.page.url()));
  await app.press("Explore");
  await app.expectCase(({ truth, sensors }) => [truth[0].node, sensors.length], ["F", 4]);
});

test("a twin is a fair guess and another node is not, and there is always another puzzle @offline", async ({ app }) => {
  await name(await open(app, VILLAGE), "D");
  await expect(app.verdict).toHaveText("A fair guess: D fits too, but the source was F.");
  await expect(card(app)).toContainText("D, F and H are twins");
  await app.press("Start again");
  await expect(app.verdict).toHaveText(ASKING);
  await name(app, "E");
  await expect(app.verdict).toHaveText("Not E: the source was F.");
  await app.press("Next level");
  await expect(app.page).toHaveURL(/#mystery=1\.large\.\d+$/);
  await expectNothingShown(app);
  await app.page.goBack();
  await expect(app.verdict).toHaveText("Not E: the source was F.");
});

test("the released link to a town gives the puzzle that it always gave", async ({ app }) => {
  await open(app, "#mystery=1.town.2024");
  const alarms = { 117: "2:15", 149: "4:00", 167: "3:30", 213: "5:00", 253: "7:15" };
  expect(await records(app)).toEqual(
    Object.entries(alarms).map(([node, time]) => `Sensor ${node}: tainted at ${time} to 12:00`),
  );
  // Node 10 is the lake pump's outlet, upstream of the source.
  await sample(app, "10", 20);
  await sample(app, "101", 20);
  await expect(taken(app)).toHaveText(["10 at 5:00: clean", "101 at 5:00: tainted"]);
  await expectNothingShown(app);
  await name(app, "101");
  await expect(card(app)).toContainText("Node 101 poured from 1:30 onwards.");
});

test("no way out of a game holds its answer, and undo leaves and rejoins it", async ({ app }) => {
  await app.open("#example=four-nodes&panel=explain");
  await app.press("Examples");
  await app.page.getByRole("button", { name: "A village" }).click();
  await expect(app.page).toHaveURL(/#mystery=1\.small\.\d+$/);
  const link = app.page.url();
  await app.press("Undo");
  await app.expectVerdict("2");
  await app.press("Timeline", "Redo");
  await expectNothingShown(app);

  await card(app).getByLabel("Node").selectOption("A");
  await app.type("Title of the case", "Homework");
  await expect
    .poll(() =>
      app.page.evaluate(() => Object.values(localStorage).flatMap((text) => text.match(/"link":"[^"]*"/) ?? [])),
    )
    .toEqual([`"link":"${link.split("#")[1]}"`]);
  await app.press("Share");
  await expect(app.page.getByLabel("The link", { exact: true })).toHaveValue(link);
  await expect(app.page.getByRole("button", { name: /JSON|CSV|Make a mystery/ })).toHaveCount(0);
});

for (const [example, spill, source] of [
  ["two-sensors", null, /\b[1-4]\.$/],
  ["net3-sampling", "This case's spill", /the source was 111\.$/],
  ["net3-sampling", "A random spill", /the source was \d+\.$/],
]) {
  test(`a lecturer sets a mystery from ${example} with ${spill ?? "no spill of its own"}`, async ({ app, newApp }) => {
    await app.open(`#example=${example}`);
    await app.press("Share", ...(spill ? [spill] : []));
    await app.type("Samples allowed", "1");
    await app.press("Make a mystery");
    const link = await app.page.getByLabel("The mystery's link", { exact: true }).inputValue();
    await app.press("Try it");
    await expect(card(app)).toContainText("(1 left)");
    const student = await open(await newApp(), link);
    await expectNothingShown(student);
    expect(await records(student)).toEqual(await records(app));
    expect(String(await records(student))).toContain("tainted");
    await name(student, example === "two-sensors" ? "5" : "15");
    await expect(student.verdict).toHaveText(source);
  });
}

test("a mystery on one's own network travels as a file that holds only its link", async ({ app, newApp }) => {
  const readings = Array.from({ length: 24 }, (_, step) => `253,${1800 * step},0`);
  await app.open();
  await app.load("www/examples/networks/net3-1.inp", ["quiet.csv", ["node,time_s,value", ...readings].join("\n")]);
  await app.press("Share", "Make a mystery");
  const file = String(await app.download("Save it as a file"));
  const [anchor, link] = file.match(/<a href="([^"]+#mystery=[\w.-]+)">/);
  expect(file.replace(anchor, "")).not.toMatch(/truth|\d\d/);
  const student = await open(await newApp(), link);
  await expectNothingShown(student);
  expect(String(await records(student))).toContain("Sensor 253: tainted");
});

test("a case that can hide no spill, and a link cut short, say why", async ({ app }) => {
  await app.open();
  await app.press("New", "Share", "Make a mystery");
  await expect(app.page.getByRole("dialog").getByRole("alert")).toContainText("needs a sensor");
  await app.page.goto(`${app.site}#mystery=1.small`);
  await expect(app.alert).toContainText("damaged");
});

test("a mystery is played by keyboard, and the focus is never lost", async ({ app }) => {
  const { keyboard } = app.page;
  const keys = async (...names) => {
    for (const key of names) await keyboard.press(key);
  };
  await open(app, VILLAGE);
  await expect(card(app).getByRole("heading")).toBeFocused();
  await keys("Tab", "f", "Tab", "Tab", "ArrowLeft", "Tab", "Tab", "Enter");
  await expect(taken(app)).toHaveText(["F at step 3: clean"]);
  await keys("Shift+Tab", "Shift+Tab", "ArrowLeft", "Tab", "Tab", "Enter");
  await expect(app.button("F at step 2: tainted (0 left)")).toBeFocused();
  await keys("Tab", "Enter");
  await expect(app.verdict).toHaveText("You found it: the source was F.");
  await expect(card(app).getByRole("heading").first()).toBeFocused();
});

test("a mystery fits a phone, shows its delays, and is played by touch", async ({ browser, newApp }) => {
  const context = await browser.newContext({ viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true });
  const app = await open(await newApp(context), "#mystery=1.large.2024");
  const expectFit = async () => {
    const { violations } = await app.page.evaluate(`${axe.source}; axe.run()`);
    expect(violations.filter(({ impact }) => /serious|critical/.test(impact)).map(({ id }) => id)).toEqual([]);
    expect(await app.page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  };
  await expect(app.page.locator(".delay").first()).toHaveCSS("opacity", "1");
  await app.page.touchscreen.tap(...(await app.node("N")));
  await expectFit();
  await app.button("Name N as the source").tap();
  await expect(app.verdict).toHaveText("You found it: the source was N.");
  await app.settled();
  await expectFit();
  await context.close();
});
