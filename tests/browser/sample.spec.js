// The dilution method in the page.

import { fixture, readText, shared } from "../support.js";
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
  const [[leader, chance], [twin, twinsChance]] = await app.ranking();
  await expect(app.verdict).toContainText(`2 nodes (${Math.round(100 * (chance + twinsChance))}%)`);
  await expect(app.verdict).toContainText(`${leader} or ${twin}`);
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

test("the log keeps a crew while results come in, and undo, a correction and a reload all follow it @offline", async ({
  app,
}) => {
  await app.open(`#${readText(fixture("v1/incident.link")).trim()}&panel=sample&crews=3`);
  const [log, suggested] = [app.page.locator(".sample-log li"), app.page.locator(".samples li:visible")];
  await expect(suggested.first()).toContainText(/Crew 2: node.*cut \d+ suspects to about \d+/);
  await expect(suggested.first().locator(".promise")).toHaveAttribute("title", /bits/);
  const avoided = await suggested.first().locator("b").textContent();
  await app.press(`Node ${avoided} cannot be sampled`, "Send both");
  await expect(log).toHaveText([
    /Pending/,
    /Pending/,
    /120.*Pending/,
    /Complaint at 199/,
    /123.*Cut 30 suspects to 28/,
  ]);
  await expect(log.locator("b")).not.toContainText([avoided]);

  const at120 = (source) => source.sensors.find(({ node }) => node === "120");
  await app.settled();
  await app.type("Concentration at 120", "0.5");
  await expect(log.nth(2)).toContainText(/\d+ suspects/);
  await app.expectCase((source) => [at120(source).readings.at(-1), at120(source).concentrations.at(-1)], ["1", 0.5]);
  await log.nth(2).getByRole("button", { name: "Clean" }).click();
  await app.expectCase((source) => [at120(source).readings.at(-1), at120(source).concentrations], ["0", undefined]);
  await app.settled();
  await app.press("Undo", "Undo");
  await app.expectCase((source) => [at120(source), source.samples.length], [undefined, 5]);
  await app.press("Remove the sample at 199");
  await app.expectCase((source) => source.sensors.some(({ node }) => node === "199"), false);
  await app.page.goto("about:blank");
  await app.open();
  await app.expectCase((source) => [source.samples.length, source.unsampleable], [4, ["101", avoided]]);
});

test("a simulation says that it clears the log, makes no sensors of its places, and is undone", async ({ app }) => {
  const before = JSON.parse(readText(fixture("v1/incident.json")));
  const sampled = before.samples.map(({ node }) => node);
  await app.open(`#${readText(fixture("v1/incident.link")).trim()}&panel=simulate`);
  await expect(app.page.locator(".panel")).toContainText("clears the log of 3 samples");
  await app.press("Simulate the spill");
  await expect(app.alert).toContainText("The log of samples was cleared");
  const fixed = before.sensors.map(({ node }) => node).filter((node) => !sampled.includes(node));
  await app.expectCase((source) => [source.samples, source.sensors.map(({ node }) => node)], [undefined, fixed]);
  await app.alert.getByRole("button", { name: "Undo" }).click();
  await app.expectCase((source) => [source.samples, source.sensors], [before.samples, before.sensors]);
});

test("the report and the Data step tell of the file that the readings came from, and of no other", async ({ app }) => {
  const expectOrigin = async (name, ...more) => {
    await app.press("Data");
    await expect(app.page.locator(".panel h3")).toHaveText([...(name ? [`Readings from ${name}`] : []), "Network"]);
    await app.settled();
    await app.press("Report");
    const said = String(await app.download("Save the report")).match(/\w+\.csv|changed afterwards/g);
    expect(said ?? []).toEqual(name ? [name, ...more] : []);
  };
  await app.open();
  await app.load(fixture("village.inp"), fixture("village.csv"));
  await app.load(["later.csv", "time_s,Forge\n0,0\n600,0\n1200,1\n1800,1"]);
  await app.press("Undo", "Report");
  await expectOrigin("village.csv");
  await app.press("Redo");
  await expectOrigin("later.csv");
  await app.press("Edit readings");
  await app.page.locator(".record").press("1");
  await expectOrigin("later.csv", "changed afterwards");
  await app.press("Simulate", "Simulate the spill");
  await app.expectCase((source) => source.truth?.length, 1);
  await expectOrigin(null);
  await app.press("Undo", "Undo");
  await expectOrigin("later.csv");
});

test("a saved report prints on one page, with its names as text, and reopens @offline", async ({ app, newApp }) => {
  const name = "<img/src=x>_Pumping_Station_WWW";
  const renamed = (file) => [file, readText(fixture(file)).replaceAll("Church", name)];
  await app.open();
  await app.load(renamed("village.inp"), renamed("village.csv"));
  const ranking = await app.ranking();
  await app.press("Report");
  expect(JSON.parse(await app.download("Save GeoJSON")).features).toHaveLength(14);
  expect(String(await app.download("Save CSV"))).toContain(",if_spill,reached,");
  const report = await app.download("Save the report");

  const reader = await newApp();
  await reader.page.setContent(String(report));
  await expect(reader.page.locator("main")).toContainText(new RegExp(`began.*${name}.*village.csv`, "s"));
  await expect(reader.page.locator("img")).toHaveCount(0);
  for (const format of ["A4", "Letter"])
    expect(String(await reader.page.pdf({ format })).match(/\/Type \/Page\b/g)).toHaveLength(1);
  await reader.open();
  await reader.load(["report.html", report]);
  expect(await reader.ranking()).toEqual(ranking);
});
