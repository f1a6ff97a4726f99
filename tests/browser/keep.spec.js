// Nothing is invented, nothing is lost, and nothing is edited by surprise.

import { fixture, readText } from "../support.js";
import { expect, test } from "./app.js";

const VILLAGE = [fixture("village.inp"), fixture("village.csv")];
const SCREENS = {
  laptop: {},
  phone: { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true },
};
const records = ({ sensors }) => Object.fromEntries(sensors.map(({ node, readings }) => [node, readings]));
const heightOf = async (app, selector) => (await app.page.locator(selector).boundingBox()).height;

async function click(app, id) {
  await app.page.locator(".layers").scrollIntoViewIfNeeded();
  await app.page.mouse.click(...(await app.node(id)));
}

/** Stalls the downloads that match, and with them the task that needs them, until the result is called. */
async function stall(app, pattern) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await app.page.route(pattern, (route) => released.then(() => route.continue()));
  return release;
}

function pick(app, name, text) {
  return app.page
    .locator("input[type=file]")
    .setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
}

for (const [screen, options] of Object.entries(SCREENS)) {
  test.describe(`on a ${screen}`, () => {
    test.use(options);

    test("a new sensor has read nothing, until one click marks it clean", async ({ app }) => {
      await app.open();
      const before = Object.fromEntries(await app.ranking());
      await app.press("Sensor");
      await click(app, "3");
      await app.expectCase(records, { 3: "??????????", 4: "0001110110" });
      expect(Object.fromEntries(await app.ranking())["2"]).toBeCloseTo(before["2"], 3);
      await expect(app.page.locator(".offer")).toHaveText("Sensor 3 has read nothing.Mark it clean");
      const height = await heightOf(app, ".readings");
      await app.press("Mark it clean");
      await app.expectCase(records, { 3: "0000000000", 4: "0001110110" });
      await expect(app.page.locator(".offer")).toBeHidden();
      expect(await heightOf(app, ".readings")).toBe(height);
    });

    test("the nodes stay where they are while sensors are added, until the map is fitted", async ({ app }) => {
      await app.open();
      await app.load(VILLAGE[0]);
      await app.page.locator(".layers").scrollIntoViewIfNeeded();
      const ids = ["Green", "Mill", "School"];
      const places = async () => (await Promise.all(["Spring", "Tower"].map((id) => app.node(id)))).flat();
      const before = await places();
      const drift = async () => Math.max(...(await places()).map((value, at) => Math.abs(value - before[at])));
      for (const [at, id] of ids.entries()) {
        await app.page.mouse.click(...(await app.node(id)));
        await app.expectCase((source) => source.sensors.length, at + 1);
        await expect.poll(drift).toBeLessThan(1);
      }
      await app.verdict.evaluate((sentence) => (sentence.style.paddingBottom = "40px"));
      await expect.poll(drift).toBeLessThan(1);
      await app.page.getByRole("button", { name: /Fit to view|Whole network/ }).click();
      await expect.poll(drift).toBeGreaterThan(5);
    });
  });
}

test("a held map that cuts off its lowest nodes is fitted again once the pointer leaves it", async ({ app }) => {
  await app.open();
  await app.press("Sensor");
  await click(app, "1");
  await app.page.locator(".readings").evaluate((card) => (card.style.paddingBottom = "150px"));
  const lowest = app.page.locator('.node[data-id="3"] .body');
  await expect(lowest).not.toBeInViewport({ ratio: 0.9 });
  await app.verdict.hover();
  await expect(lowest).toBeInViewport({ ratio: 0.99 });
});

test("steps added to a record are unread, and the offer waits while pours are tried", async ({ app }) => {
  await app.open();
  await app.type("Bits of sensor 4", "0?0111");
  await app.expectCase(records, { 4: "0?0111" });
  await app.type("Steps in the record", "9");
  await app.expectCase(records, { 4: "0?0111???" });
  await expect(app.page.locator(".offer")).toContainText("nothing after step 5");
  await app.press("Pour by hand");
  await expect(app.page.locator(".offer")).toBeHidden();
  await app.press("Pour by hand", "Mark it clean");
  await app.expectCase(records, { 4: "0?0111000" });
});

test("a new sensor can read the simulated spill", async ({ app }) => {
  const source = {
    ...JSON.parse(readText(fixture("v1/four-nodes.json"))),
    truth: [{ node: "2", start: 2, length: 1 }],
  };
  await app.open();
  await app.load(["spill.json", JSON.stringify(source)]);
  await app.press("Sensor");
  await click(app, "3");
  await app.press("Read the simulated spill");
  await app.expectCase((changed) => records(changed)["3"], "0001000000");
});

test("the Sensor tool takes the nearest node, and never a pipe", async ({ app }) => {
  await app.open();
  await app.load(VILLAGE[0]);
  await app.press("Data", "Draw");
  await app.page.mouse.click(...(await app.centreOf('[data-pipe="3"]')));
  await expect(app.page.locator(".delay-box")).toBeVisible();
  await app.press("Sensor");
  await expect(app.page.locator(".delay-box")).toBeHidden();
  await expect(app.page.getByRole("button", { name: /^Pipe from/ })).toHaveCount(0);
  const [x, y] = await app.node("Mill");
  await app.page.mouse.click(x - 45, y);
  await app.expectCase((source) => [Object.keys(records(source)), "epanet" in source], [["Mill"], true]);
  await expect(app.page.locator('.delay[aria-pressed="true"]')).toHaveCount(0);
});

test("removing a sensor with readings says so, and its undo spares later edits", async ({ app }) => {
  await app.open();
  await app.press("Sensor");
  await click(app, "4");
  await expect(app.alert).toContainText("Sensor 4 was removed, with its readings.");
  await app.page.locator("[name=gamma]").fill("7");
  await app.alert.getByRole("button", { name: "Undo" }).click();
  await app.expectCase((source) => [records(source), source.fields.gamma], [{ 4: "0001110110" }, 7]);
});

test("the wheel changes no number box", async ({ app }) => {
  await app.open();
  await app.page.mouse.click(...(await app.centreOf('[data-pipe="1"]')));
  // Chromium steps a box only where something listens to the wheel.
  await app.page.evaluate(() =>
    addEventListener("wheel", () => (document.body.dataset.turns = Number(document.body.dataset.turns ?? 0) + 1), {
      passive: false,
    }),
  );
  for (const [at, label] of ["Delay in steps", "γ as a number", "Steps in the record"].entries()) {
    const box = app.page.getByLabel(label);
    const before = await box.inputValue();
    await box.focus();
    await box.hover();
    await app.page.mouse.wheel(0, -120);
    await expect(app.page.locator("body")).toHaveAttribute("data-turns", String(at + 1));
    await expect(box).toHaveValue(before);
  }
  await expect(app.button("Undo")).toBeDisabled();
});

test("every edit that would make a drawn copy asks first, and a refusal changes nothing", async ({ app }) => {
  const question = app.page.getByRole("dialog", { name: "Make a drawn copy?" });
  const selectPipe = async () => app.page.mouse.click(...(await app.centreOf('[data-pipe="3"]')));
  const selectNode = () => click(app, "Mill");
  const clickBlank = () => app.page.locator(".layers").click({ position: { x: 30, y: 90 } });
  await app.open();
  await app.load(...VILLAGE);
  await app.press("Data", "Draw");
  await app.expectCase((source) => source.sensors.length, 2);
  const caseInAddress = () => app.settled().then(() => app.page.evaluate(() => location.hash.split("&")[0]));
  const before = await caseInAddress();
  for (const steps of [
    [selectPipe, () => app.type("Delay in steps", "12")],
    [selectPipe, () => app.press("Reverse")],
    [() => app.press("Delete pipe")],
    [selectNode, () => app.page.keyboard.press("Delete")],
    [() => app.type("Node name", "Weir")],
    [() => app.type("Pipe to…", "Church")],
    [() => app.press("Add node")],
    [() => app.press("Lay out")],
    [async () => app.drag(await app.node("Mill"), await app.node("Forge"))],
    [clickBlank],
  ]) {
    for (const step of steps) await step();
    await expect(question).toContainText("loses");
    await app.press("Keep the model");
    await expect(question).toBeHidden();
    expect(await caseInAddress()).toBe(before);
  }

  await selectPipe();
  await app.page.getByLabel("Delay in steps").fill("77");
  await app.page.keyboard.press("Escape");
  await selectPipe();
  await app.page.getByLabel("Delay in steps").selectText();
  await app.page.keyboard.type("12\n");
  await app.press("Make a drawn copy");
  await app.expectCase((source) => [source.epanet, source.pipes[3].delay], [undefined, 12]);
});

test("a deleted autosave can be put back", async ({ app }) => {
  const stored = () => app.page.evaluate(() => ({ ...localStorage }));
  await app.open();
  await app.type("Title of the case", "Mine");
  await app.expectCase((source) => source.title, "Mine");
  const before = await stored();
  await app.press("Open", "Delete Mine");
  await expect(app.page.locator(".saves")).toContainText("Deleted");
  expect(await stored()).toEqual({});
  await app.page.getByRole("dialog").getByRole("button", { name: "Undo" }).click();
  await expect(app.button("Delete Mine")).toBeVisible();
  expect(await stored()).toEqual(before);
});

test("a slider moved while a link opens is kept, and the others are the link's", async ({ app, newApp }) => {
  await app.open();
  await app.slide({ lambda: 5, gamma: 3 });
  await app.expectCase(({ fields }) => fields.gamma, 3);
  const visitor = await newApp();
  const release = await stall(visitor, "**/*.wasm");
  await visitor.page.goto(app.page.url());
  await visitor.page.locator("[name=gamma]").fill("7");
  release();
  await visitor.expectCase(({ fields, nodes }) => [fields.lambda, fields.gamma, nodes.length], [5, 7, 4]);
  await visitor.open("#example=chain");
  await visitor.expectCase(({ fields, nodes }) => [fields.gamma, nodes.length], [2, 6]);
});

test("a slider moved while Back opens a case overwrites no entry of the history", async ({ app }) => {
  const summary = ({ fields, nodes }) => [nodes.length, fields.gamma];
  await app.open();
  await app.load(VILLAGE[0]);
  await app.open("#example=chain");
  // After a reload EPANET has to be fetched again, which holds up the village.
  await app.page.reload();
  await app.settled();
  const release = await stall(app, "**/*.wasm");
  await app.page.goBack();
  const address = app.page.url();
  await app.page.locator("[name=gamma]").fill("7");
  // The address is written straight after the autosave.
  await expect.poll(() => app.page.evaluate(() => localStorage.length)).toBe(2);
  expect(await app.page.evaluate(() => location.href)).toBe(address);
  release();
  await app.expectCase(summary, [7, 7]);
  await app.page.goForward();
  await app.expectCase(summary, [6, 2]);
});

for (const [what, size, open] of [
  ["an example", 25, (app) => app.press("Examples").then(() => app.page.getByText("Anytown, noise-free").click())],
  ["a file", 7, (app) => pick(app, "village.inp", readText(VILLAGE[0]))],
]) {
  test(`a slider moved while ${what} opens is kept`, async ({ app }) => {
    await app.open();
    const release = await stall(app, "**/*.wasm");
    await open(app);
    await app.page.locator("[name=gamma]").fill("7");
    release();
    await app.expectCase(({ fields, nodes }) => [fields.gamma, nodes.length], [7, size]);
  });
}

test("edits made during a slow task outlast it", async ({ app }) => {
  await app.open();
  const release = await stall(app, "**/*.wasm");
  const hasBegun = app.page.waitForRequest("**/*.wasm");
  await pick(app, "log.csv", "node,time_s,value\n4,0,0\n4,60,1");
  await hasBegun;
  await app.type("Title of the case", "Renamed");
  await app.page.locator("[name=gamma]").fill("7");
  release();
  await app.expectCase((source) => [source.title, source.fields.gamma, records(source)], ["Renamed", 7, { 4: "01" }]);
});
