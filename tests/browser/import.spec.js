// EPANET networks and readings files in the page.

import { fixture, locateJson, readText, shared } from "../support.js";
import { expect, skipWithoutShared, test } from "./app.js";

const village = readText(fixture("village.inp"));

test("Modena with the less sensitive sensor names node 10, as on the command line", async ({ app }) => {
  skipWithoutShared();
  const files = [shared("networks/modena.inp"), shared("readings/modena-limit-1.csv")];
  await app.open();
  await app.load(files[0]);
  await expect(app.page.locator(".node")).toHaveCount(272);
  await app.load(files[1]);
  await app.press("Source", "BP");
  await app.slide({ lambda: 6, gamma: 6, eta: 4 });
  await app.expectVerdict("10");
  await expect(app.page.locator(".cautions")).toContainText("can be sure and wrong");
  await expect(app.page.locator(".body.seen")).toHaveCount(62);
  const expected = locateJson(...files, "--method", "bp").of;
  for (const [id, probability] of await app.ranking()) expect(probability).toBe(expected[id]);
});

test("a dropped network is summarised, and a click makes a sensor", async ({ app }) => {
  await app.open();
  await app.page.evaluate((text) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], "village.inp"));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  }, village.split("[COORDINATES]")[0]);
  await expect(app.page.locator(".panel")).toContainText(
    /No coordinates.*7 nodes \(5 junctions.*Rounding to a step of 1 min/,
  );
  await app.page.mouse.click(...(await app.node("Green")));
  await app.press("Mark it clean");
  await expect(app.page.locator(".body.seen")).toHaveCount(3);
  await app.type("Step, seconds", "300");
  await app.type("Flows at", "3:00");
  await app.expectCase((source) => [source.step_s, source.epanet.at_s, source.sensors[0].node], [300, 10_800, "Green"]);
});

test("pasted readings are asked about where they are unclear, then previewed", async ({ app }) => {
  await app.open();
  await app.load(fixture("village.inp"));
  await app.press("Paste readings…");
  await app.page
    .getByLabel("Pasted readings")
    .fill("When\tChurch\n03/04/2025 06:10\t<0,01\n03/04/2025 06:15\t0,7\n03/04/2025 06:20\t");
  await app.press("Use these readings");
  await app.type("The model starts", "2025-04-03 06:00");
  await app.press("Day first");
  await app.type("Positive above", "0.1");
  await expect(app.page.locator(".preview tbody tr")).toHaveText([
    /3 Apr 06:10<0,01clean/,
    /3 Apr 06:150,7positive/,
    /3 Apr 06:20missing/,
  ]);
  await app.expectCase((source) => [source.sensors[0].readings, source.step_s], ["01?", 300]);
});

test("a second file says what it replaces, and samples entered by hand outlast a new threshold", async ({ app }) => {
  const records = ({ sensors }) => Object.fromEntries(sensors.map(({ node, readings }) => [node, readings]));
  await app.open();
  await app.load(fixture("village.inp"), ["log.csv", "time_s,Church\n600,0\n900,0.15\n1200,0.5"]);
  await app.page.getByLabel("Positive above").pressSequentially("0,1\n");
  await app.expectCase(records, { Church: "011" });
  await app.press("Samples");
  await app.page.getByText("Add another sample, or a complaint").click();
  await app.type("Node", "Green");
  await app.page.getByRole("group", { name: "Result at Green" }).last().getByText("Clean").click();
  await app.press("Data");
  await app.type("Positive above", "0.2");
  await app.expectCase(records, { Church: "001", Green: "??0" });

  await app.load(["lab.csv", "node,time_s,value\nSchool,300,1"]);
  await expect(app.page.locator(".panel")).toContainText("These replace the earlier readings of 2 sensors.");
  await app.page.getByLabel("Keep the earlier readings too").click();
  await app.expectCase(records, { School: "1???", Church: "?001", Green: "???0" });
});

test("a drawn copy is autosaved beside the network that it came from", async ({ app }) => {
  await app.open();
  await app.load(fixture("village.inp"));
  await app.press("Draw", "Add node", "Make a drawn copy");
  await app.expectCase((source) => source.nodes.length, 8);
  const titles = await app.page.evaluate(() => Object.values(localStorage).map((save) => JSON.parse(save).title));
  expect(titles.toSorted()).toEqual(["village.inp", "village.inp (drawn copy)"]);
});

test("a failed import names the fault and leaves the case as it was", async ({ app }) => {
  await app.open();
  const [before, address] = [await app.ranking(), app.page.url()];
  for (const [file, message] of [
    [["bad.inp", village.replace("e School", "e Scool")], /bad.inp: Line 22: .*"Scool".*"School".*e Scool Church/],
    [["bad.csv", "version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 1"], /bad.csv: .*Git LFS/],
    [["bad.json", '{"version": 9}'], /newer version/],
  ]) {
    await app.load(file);
    await expect(app.alert).toContainText(new RegExp(message.source, "s"));
    expect([await app.ranking(), app.page.url()]).toEqual([before, address]);
  }
});

test("a long import shows progress and can be cancelled, and a halt offers what solved", async ({ app }) => {
  skipWithoutShared();
  await app.open();
  await app.load(shared("networks/BWSN_Network_2.inp"));
  await expect(app.page.locator(".layers canvas").first()).toBeVisible();
  await app.type("Flows at", "30:00");
  await expect(app.page.locator("progress[value]")).toBeVisible();
  await app.press("Cancel");
  await app.settled();
  await expect(app.page.locator(".panel")).toContainText("At 0:00");
  await app.type("Flows at", "30:00");
  await expect(app.alert).toContainText("did not balance at 27:00");
  await app.press("Use the last solved moment");
  await expect(app.page.locator(".panel")).toContainText("At 26:");
});

test("markup in a name stays text in the page and in SVG, and a formula stays text in CSV", async ({ app }) => {
  const markup = "<img src=x onerror=a>";
  const hostile = readText(fixture("v1/four-nodes.json"))
    .replaceAll('"2"', JSON.stringify(markup))
    .replaceAll('"1"', '"=1+1"');
  await app.open();
  await app.load(["hostile.json", hostile]);
  await app.press("Explanations");
  await expect(app.verdict).toContainText(markup);
  await expect(app.page.locator("img")).toHaveCount(0);
  await app.press("Share");
  const svg = String(await app.download("Save the map as SVG"));
  expect([svg.includes("&lt;img"), svg.includes("<img")]).toEqual([true, false]);
  expect(String(await app.download("Results (CSV)"))).toContain(`\n"'=1+1",0.43`);
  await expect(app.page.locator("meta[http-equiv=Content-Security-Policy]")).toHaveAttribute(
    "content",
    /default-src 'none'/,
  );
});
