// The page by keyboard: focus survives every action, and a grid is one stop.

import { expect, test } from "./app.js";

const pour = (node, step) => `Pour at node ${node}, step ${step}`;
const focused = (app) => app.page.locator(":focus");

async function enter(app, name) {
  await expect(app.button(name).first()).toBeEnabled();
  await app.button(name).first().press("Enter");
}

async function expectAfter(app, keys, name) {
  for (const key of keys) await app.page.keyboard.press(key);
  await expect(app.button(name)).toBeFocused();
}

test("the pour grid is one stop, with arrow keys, Home and End", async ({ app }) => {
  await app.open();
  await app.press("Pour by hand");
  await expect(app.button(pour(1, 0))).toBeVisible();
  await app.page.locator(".panel").focus();
  await expectAfter(app, ["Tab", "ArrowLeft", "ArrowUp"], pour(1, 0));
  await expectAfter(app, ["Control+End", "ArrowDown"], pour(4, 9));
  await expectAfter(app, ["Home", "ArrowUp"], pour(3, 0));
  await expectAfter(app, ["End"], pour(3, 9));
  await expectAfter(app, ["Control+Home", "ArrowDown", "ArrowRight", "ArrowRight", "Space"], pour(2, 2));
  await expect(app.button(pour(2, 2))).toHaveAttribute("aria-pressed", "true");
  await expectAfter(app, ["Tab"], "Clear");
  await expectAfter(app, ["Shift+Tab"], pour(2, 2));
  await app.type("Steps in the record", "2");
  await expect(app.page.locator('.pour-grid [tabindex="0"]')).toHaveAccessibleName(pour(2, 1));
});

test("a button that disables itself keeps focus, and then does nothing", async ({ app }) => {
  await app.open();
  await app.slide({ gamma: 7 });
  await app.press("Pour by hand", pour(1, 0), "Play");
  for (const name of ["Show the sources again", "Clear", "Undo", "Redo"]) {
    await enter(app, name);
    await expect(app.button(name)).toBeDisabled();
    await app.settled();
    await expect(app.button(name)).toBeFocused();
  }
  await app.press("New", "Add node");
  await app.button("Lay out").press("Enter");
  await app.press("Undo");
  await expect(app.page.locator(".node")).toHaveCount(0);
});

test("after a deletion focus is on the map, where a second Delete removes nothing", async ({ app }) => {
  await app.open();
  const map = app.page.locator(".layers");
  await app.page.locator('.node[data-id="3"]').press("Enter");
  await enter(app, "Delete node");
  await expect(map).toBeFocused();
  await app.page.locator('.node[data-id="2"]').press("Enter");
  await app.page.keyboard.press("Delete");
  await expect(app.page.locator(".node")).toHaveCount(2);
  await expect(focused(app)).toHaveCount(1);
  await app.page.locator('.node[data-id="4"]').press("Delete");
  await expect(map).toBeFocused();
  await app.page.keyboard.press("Delete");
  await app.expectCase(({ nodes }) => nodes.map(({ id }) => id), ["1"]);
});

test("focus stays close by when its button goes away", async ({ app }) => {
  const expectWithin = async (name, selector) => {
    await enter(app, name);
    await expect(app.button(name)).toHaveCount(0);
    await app.settled();
    await expect(app.page.locator(selector).locator(":focus")).toHaveCount(1);
  };
  await app.open();
  await app.page.locator('.node[data-id="2"]').press("Enter");
  await app.page.getByRole("checkbox", { name: "Sensor" }).check();
  await expectWithin("Mark it clean", ".readings");

  const ids = Array.from({ length: 20 }, (_, at) => `n${at}`);
  const chain = {
    version: 1,
    nodes: ids.map((id) => ({ id })),
    pipes: ids.slice(1).map((to, at) => ({ from: ids[at], to, delay: 1 })),
    sensors: [{ node: ids.at(-1), readings: "0001100" }],
  };
  await app.load(["chain.json", JSON.stringify(chain)]);
  await expectWithin("Show all", ".ranking li:first-child");

  await app.open("#example=anytown-epanet");
  await expectWithin("Switch to Dilution", ".stage");
});

test("after a sample's result, focus waits on the list and not on another node's result", async ({ app }) => {
  await app.open("#example=net3-sampling");
  const first = app.page.locator(".samples .choice").first();
  const name = await first.getAttribute("aria-label");
  await enter(app, "Clean");
  await expect(app.page.locator(".samples").getByRole("group", { name, exact: true })).toHaveCount(0);
  await app.settled();
  await expect(app.page.locator(".samples:focus, .panel:focus")).toHaveCount(1);
});

test("dialogs and messages give focus back", async ({ app }) => {
  await app.open();
  for (const [opener, key] of [
    ["Examples", "Escape"],
    ["Share", "Enter"],
  ]) {
    await enter(app, opener);
    await expect(app.button("Close")).toBeFocused();
    await expectAfter(app, [key], opener);
  }
  await enter(app, "Examples");
  await app.page.getByRole("button", { name: "A chain" }).press("Enter");
  await app.expectVerdict("1/…");
  await expect(app.button("Examples")).toBeFocused();
  await app.page
    .locator("input[type=file]")
    .setInputFiles({ name: "bad.json", mimeType: "text/plain", buffer: Buffer.from("{") });
  await enter(app, "Dismiss");
  await expect(app.alert).toHaveCount(0);
  await expect(app.button("Examples")).toBeFocused();
});
