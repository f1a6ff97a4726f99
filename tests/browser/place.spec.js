// Placing sensors in the page: the Sensor tool's hints on a drawing, and the panel on a real network.

import { openLink } from "../../lib/api.js";
import { fixture, headwater } from "../support.js";
import { expect, test } from "./app.js";

test("the Sensor tool says what a sensor at each node would add", async ({ app }) => {
  const hints = app.page.locator(".label.sees, .label.parts");
  await app.open();
  await app.press("Sensor");
  await expect(hints).toHaveText(["parts 1 twin pair"]);
  await app.page.mouse.click(...(await app.node("4")));
  await expect(hints).toHaveText(["+4 seen", "+1 seen", "+2 seen", "+3 seen"]);
  await app.press("Select");
  await expect(hints).toHaveCount(0);
});

test("a network with no sensors gets the command line's, which are adopted and drilled @offline", async ({ app }) => {
  const village = fixture("village.inp");
  const best = (...flags) => JSON.parse(headwater("place", village, "--json", ...flags).stdout).sensors;
  const rows = app.page.locator("[data-place]");
  const expectPlaces = async (ids) => {
    await expect(app.page.locator(".placing-answer")).toHaveAttribute("aria-busy", "false");
    await expect(rows.getByTitle("Show on the map")).toHaveText(ids);
  };
  await app.open();
  await app.load(village);
  await app.press("Sensors", "Suggest places");
  await expect(rows).toHaveCount(5);
  await app.type("Sensors to place", "99");
  await expect(app.page.locator(".panel").getByRole("alert")).toContainText("no room for 99");
  await app.type("Sensors to place", "2");
  const [first] = best("--sensors", "2");
  await app.press(`Bar ${first}`, "Notice soonest");
  const chosen = best("--sensors", "2", "--bar", first, "--goal", "detect");
  await expectPlaces(chosen);
  await expect(app.page.locator(".ring.proposed")).toHaveCount(2);

  await app.press("Add these sensors");
  await app.expectCase((source) => source.sensors.map(({ node }) => node), chosen);
  await app.type("Spills in the drill", "2");
  await app.press("Run a drill");
  await expect(app.page.locator(".drill .findings")).toContainText("2 ");
  await app.press("Undo");
  await app.expectCase((source) => source.sensors, []);
});

test("the search can be cancelled, and started again", async ({ app }) => {
  await app.open();
  await app.load(fixture("village.inp"));
  await app.press("Sensors");
  // Both presses come before the worker can answer.
  await app.button("Suggest places").evaluate(async (button) => {
    button.click();
    while (button.textContent !== "Cancel") await new Promise((resolve) => setTimeout(resolve));
    button.click();
  });
  await app.press("Suggest places");
  await expect(app.button("Add these sensors")).toBeEnabled();
});

test("a sensor adopted where a sample was taken is a sensor from then on, and keeps the result", async ({ app }) => {
  await app.open();
  await app.load(fixture("village.inp"), fixture("village.csv"));
  const { case: source } = await openLink(app.page.url());
  const sensors = [...source.sensors, { node: "Mill", readings: "??0" }];
  await app.load(["sampled.json", JSON.stringify({ ...source, sensors, samples: [{ node: "Mill", time_s: 120 }] })]);
  await expect(app.page.locator(".strip .grab")).toHaveCount(1);
  await app.press("Sensors");
  await app.type("Sensors to place", "1");
  await app.type("Barred nodes", "Spring, Green, Forge, Tower");
  await app.press("Suggest places", "Add these sensors");
  const atMill = (changed) => [changed.monitors, changed.sensors.find(({ node }) => node === "Mill")?.readings];
  await app.expectCase(atMill, [["Mill"], "??0"]);
  await expect(app.page.locator(".strip .grab")).toHaveCount(0);
  await app.press("Samples", "Remove the sample at Mill");
  await app.expectCase(atMill, [["Mill"], "???"]);
});
