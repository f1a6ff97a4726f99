// The screen for a real network: the map's room and labels, the strip, the spread, and the keyboard.

import { fixture, locateJson, scratchFile } from "../support.js";
import { openLink } from "../../lib/api.js";
import { clashes, expect, test } from "./app.js";

const rail = (app) => app.page.getByRole("navigation", { name: "Panels" }).getByRole("button");
const centres = (shapes) =>
  shapes.evaluateAll((all) =>
    all.map((shape) => shape.getBoundingClientRect()).map(({ x, y, width, height }) => [x + width / 2, y + height / 2]),
  );

async function countInView(app, selector) {
  const { x, y, width, height } = await app.page.locator("[data-map]").boundingBox();
  const places = await centres(app.page.locator(selector));
  return places.filter(([across, down]) => across > x && across < x + width && down > y && down < y + height).length;
}

test("the map has 45% of a laptop's window under every panel, frames the suspects, and its labels never overlap", async ({
  app,
}) => {
  await app.open("#example=net3-sampling");
  const map = app.page.locator("[data-map]");
  const share = () => map.boundingBox().then(({ width, height }) => (width * height) / (1366 * 768));
  for (const step of await rail(app).all()) {
    await step.click();
    await app.settled();
    expect(await share(), await step.textContent()).toBeGreaterThan(0.45);
    for (const part of ["[name=lambda]", "[name=eta]", "[data-node] >> nth=0", ".strip"])
      await expect(app.page.locator(part)).toBeInViewport({ ratio: 1 });
  }

  await app.press("Source");
  const rings = ".sheet .credible";
  const suspects = await app.page.locator(rings).count();
  expect(suspects).toBeGreaterThan(10);
  await expect.poll(() => countInView(app, rings)).toBe(suspects);
  expect(await countInView(app, ".node")).toBeLessThan(80);
  const highest = Math.max(...(await app.ranking()).map(([, chance]) => chance));
  expect(highest).toBeLessThan(0.2);
  await expect(app.page.locator(".key")).toContainText(new RegExp(`${Math.floor(100 * highest)}.*%, the highest here`));
  const strongest = await app.page.locator(".key .legend rect[fill]").last().getAttribute("fill");
  await expect(app.page.locator(`.node .body[fill="${strongest}"]`).first()).toBeVisible();

  const names = new Set();
  const look = async () => {
    expect(await clashes(map, ".label, button, .key")).toEqual([]);
    const before = names.size;
    for (const text of await map.locator(".label").allTextContents()) names.add(text);
    return names.size - before;
  };
  await app.press("Whole network");
  await expect.poll(() => countInView(app, ".node")).toBe(97);
  await look();
  let gained = 0;
  for (let zooms = 0; zooms < 3; zooms++) gained += await app.press("Zoom in").then(look);
  expect(gained).toBeGreaterThan(10);

  await app.press("Fold the panel away");
  await expect.poll(share).toBeGreaterThan(0.62);
});

test("by keyboard, the incident goes from the alarm to the report, with the command line's times and spread @offline", async ({
  app,
}) => {
  await app.open("#example=net3-incident");
  const { case: source } = await openLink(app.page.url());
  const { spill, affected } = locateJson(scratchFile("incident.json", JSON.stringify(source)), "--affected");
  const time = (seconds) => new Date(60_000 * Math.round(seconds / 60)).toISOString().slice(11, 16);
  await expect(app.page.locator(".star")).toHaveCount(0);

  await app.button("Next").press("Enter");
  await expect(app.page.locator(".when")).toContainText(`${time(spill.start_s[0])} to ${time(spill.start_s[2])}`);
  await app.page.locator("[data-node] button").first().press("Enter");
  await expect(app.page.locator(".node-card")).toContainText(/began\d\d:\d\d.*Still running.*% likely/);
  await app.page.keyboard.press("Escape");

  await app.button("Next").press("Enter");
  const row = (name) => app.page.getByRole("row", { name }).getByRole("cell").first();
  const figure = async (name) => parseInt((await row(name).textContent()).replace(",", ""));
  const clear = affected.filter(({ probability }) => probability < 0.05).length;
  await expect(row("Clear of this spill")).toHaveText(`${clear} nodes`);
  await expect(app.page.locator(".key")).toContainText("Reached by 08:00");
  const people = await figure("People");
  await app.type("Litres a head a day", "2000");
  await expect.poll(() => figure("People")).toBeLessThan(people / 3);

  const cursor = app.page.getByRole("slider", { name: "Time on the map" });
  await cursor.press("End");
  await expect(app.page.locator(".key")).toContainText("Reached by 20:00");
  expect(await figure("Clear of this spill")).toBeLessThan(clear);
  await cursor.press("Home");
  await expect.poll(() => figure("Clear of this spill")).toBeGreaterThan(clear);
  await app.button("Play").press("Enter");
  await expect(app.page.locator(".strip")).toContainText("Forecast for");

  await app.button("Next").press("Enter");
  await expect(app.page.locator(".key")).toContainText("the 95% set");
  await app.button("Next").press("Enter");
  await expect(app.page.locator(".cautions")).toContainText("The true source");
});

test("the strip opens for painting, and only the settings of the method in use are offered", async ({ app }) => {
  await app.open();
  await app.load(fixture("village.inp"), ["log.csv", "time_s,Church\n0,0\n600,0\n1200,0\n1800,0"]);
  await app.press("Spread");
  await expect(app.page.locator(".panel")).toContainText("That does not show that the water is clean");
  await app.press("Edit readings");
  for (const key of ["End", "1"]) await app.page.locator(".record").press(key);
  await app.expectCase((source) => source.sensors[0].readings, "0001");
  await app.press("Done editing", "Source");
  await expect(app.page.getByRole("img", { name: "First positive: Church at 0:30" })).toBeVisible();
  await app.page.getByText("Settings").click();
  const settings = app.page.locator(".solver");
  await expect(settings).toContainText("still running");
  await expect(settings).not.toContainText(/β|sweeps|Tolerance/);
  await app.press("BP");
  await expect(settings).toContainText(/β.*Most sweeps/);
  await expect(settings).not.toContainText("still running");
});
