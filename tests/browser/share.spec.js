// Links, files, history, autosave, embedding and exports.

import { openLink } from "../../lib/api.js";
import { fixture, shared } from "../support.js";
import { expect, skipWithoutShared, test } from "./app.js";

test.use({ permissions: ["clipboard-read", "clipboard-write"] });

async function copiedLink(app) {
  await app.press("Copy link");
  await expect(app.alert).toContainText("Link copied");
  return app.page.evaluate(() => navigator.clipboard.readText());
}

test("a short link restores the case, the method and the view in a new profile", async ({ app, newApp }) => {
  await app.open();
  await app.slide({ gamma: 7.3 });
  await app.press("Exact", "Timeline");
  await app.page.locator('[data-node="3"] button').click();
  const link = await copiedLink(app);
  expect(link.length).toBeLessThan(300);
  await expect(app.page).toHaveURL(link);
  const other = await (await newApp()).open(link);
  expect(await other.ranking()).toEqual(await app.ranking());
  for (const name of ["Exact", "Timeline"]) await expect(other.button(name)).toHaveAttribute("aria-pressed", "true");
  await expect(other.page.getByLabel("Node name")).toHaveValue("3");
});

test("a link gives the same numbers however the sender reached them", async ({ app, newApp }) => {
  await app.open("#example=anytown-epanet");
  const slider = await app.page.locator("[name=eta]").boundingBox();
  const at = (share) => [slider.x + share * slider.width, slider.y + 12];
  await app.drag(at(0.95), at(0.05));
  await app.drag(at(0.05), at(0.6));
  const link = await copiedLink(app);
  await app.expectCase((source) => [source.epanet.bundled, source.epanet.inp], ["anytown-1", undefined]);
  expect(await (await (await newApp()).open(link)).ranking()).toEqual(await app.ranking());
});

test("a user's network goes in the link, with a warning and a file when that is long", async ({ app, newApp }) => {
  skipWithoutShared();
  await app.open();
  await app.load(shared("networks/modena.inp"), shared("readings/modena-limit-0.1.csv"));
  const link = await copiedLink(app);
  await expect(app.alert).toContainText("too long for most mail and chat");
  const file = await app.download("Save as a file");
  const other = await (await newApp()).open(link);
  expect(await other.ranking()).toEqual(await app.ranking());
  await other.press("New");
  await other.load(["saved.json", file]);
  expect(await other.ranking()).toEqual(await app.ranking());
});

test("a damaged link, or one from a newer version, says so", async ({ app }) => {
  const link = (await app.open()).page.url();
  for (const [faulty, message] of [
    [link.slice(0, -9), "damaged"],
    [link.replace("case=1.", "case=2."), "newer version"],
  ]) {
    await app.page.goto("about:blank");
    await app.page.goto(faulty);
    await expect(app.alert).toContainText(message);
    await expect(app.page.locator("body")).toHaveAttribute("data-status", "error");
  }
  await app.slide({ gamma: 7 });
  await app.expectCase((source) => source.fields.gamma, 7);
});

test("once the page has settled its address holds the case, even after a burst of edits", async ({ app }) => {
  await app.open();
  const slider = app.page.locator("input[name=gamma]");
  for (let presses = 0; presses < 45; presses++) await slider.press("ArrowRight");
  await app.settled();
  const { fields } = (await openLink(await app.page.evaluate(() => location.href))).case;
  expect(fields.gamma).toBe(6.5);
});

test("back and forward move between cases, not between edits", async ({ app }) => {
  await app.open();
  await app.slide({ gamma: 5 });
  await app.slide({ gamma: 7 });
  await app.load(fixture("village.inp"));
  await app.page.goBack();
  await app.expectVerdict("1 + 2");
  await app.page.goForward();
  await expect(app.page.locator(".node")).toHaveCount(7);
  await app.page.goBack();
  await app.expectVerdict("1 + 2");
  await app.page.goBack();
  await expect(app.page).toHaveURL("about:blank");
});

test("work survives examples, links, a second tab and a new visit", async ({ app, newApp, context }) => {
  const saved = () =>
    app.page.evaluate(() =>
      Object.values(localStorage)
        .map((save) => JSON.parse(save).title)
        .toSorted(),
    );
  await app.open();
  await app.type("Title of the case", "Shared start");
  await expect.poll(saved).toEqual(["Shared start"]);
  const second = await (await newApp(context)).open();
  await expect(second.alert).toContainText('"Shared start", is open again');
  await second.type("Title of the case", "Second tab");
  await expect.poll(saved).toEqual(["Second tab"]);
  await app.slide({ gamma: 7 });
  await app.type("Title of the case", "First tab");
  await app.open("#example=chain");
  await second.open("#lesson=4");
  await expect.poll(saved).toEqual(["First tab", "Second tab"]);
  await second.press("Open");
  await second.page.getByRole("button", { name: /^First tab/ }).click();
  await second.expectVerdict("1 + 2");
});

test("the embed code shows the chosen controls in a course page, and saves nothing", async ({ app }) => {
  await app.open();
  await app.press("Share");
  await app.page.getByRole("dialog").getByLabel("Readings").uncheck();
  await app.page.getByRole("dialog").getByLabel("Ranking").check();
  await expect(app.page.getByLabel("The embed code")).toHaveValue(/embed=sliders.ranking"/);
  await app.press("Copy the embed code");
  const body = await app.page.evaluate(() => navigator.clipboard.readText());
  await app.page.route("**/notes.html", (route) => route.fulfill({ contentType: "text/html", body }));
  await app.page.goto(`${app.site}notes.html`);
  const frame = app.page.frameLocator("iframe");
  await expect(frame.locator("body")).toHaveAttribute("data-status", "settled");
  await frame.locator("[name=gamma]").fill("7");
  await expect(frame.locator(".sentence")).toHaveAttribute("data-verdict", "1 + 2");
  await expect(frame.locator("[data-node]")).toHaveCount(4);
  await expect(frame.locator(".top, .readings, .tabs, .inspector")).toHaveCount(0);
  expect(await app.page.evaluate(() => localStorage.length)).toBe(0);
});

test("the map, timeline and phase diagram export as clean SVG and sharp PNG", async ({ app }) => {
  await app.open();
  for (const [opener, figure, text] of [
    ["Timeline", "timeline", "Chance of contamination"],
    ["Phase diagram", "phase diagram", "Cost of pouring"],
    ["Share", "map", "twins"],
  ]) {
    await app.press(opener);
    await expect(app.page.locator(".figure svg")).toBeVisible();
    const svg = String(await app.download(`Save the ${figure} as SVG`));
    expect(svg).toContain(text);
    expect(svg).not.toMatch(/var\(|class=|style=|NaN|<image|tabindex/);
    const width = await app.page.evaluate(
      (source) => new DOMParser().parseFromString(source, "image/svg+xml").documentElement.width.baseVal.value,
      svg,
    );
    expect((await app.download(`Save the ${figure} as PNG`)).readUInt32BE(16)).toBe(3 * width);
  }
  expect(String(await app.download("Results (CSV)"))).toMatch(/^\ufeffnode,probability,.*\r\n"2",0\.999/);
});
