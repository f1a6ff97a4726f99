// Drawing, by mouse, touch and keyboard.

import { fixture } from "../support.js";
import { expect, test } from "./app.js";

const PIPES = [
  ["1", "2", 1],
  ["1", "3", 3],
  ["2", "3", 1],
  ["2", "4", 1],
  ["3", "4", 1],
];
const PLACES = [
  [0.12, 0.52],
  [0.45, 0.25],
  [0.45, 0.75],
  [0.8, 0.52],
];
const pipesOf = (source) => source.pipes.map(({ from, to, delay }) => [from, to, delay]);

async function places(app) {
  const box = await app.page.locator(".layers").boundingBox();
  return PLACES.map(([x, y]) => [box.x + x * box.width, box.y + y * box.height]);
}

async function expectFourNodes(app) {
  await app.expectCase(pipesOf, PIPES);
  await app.expectVerdict("2");
  expect(Object.fromEntries(await app.ranking())["1"]).toBeCloseTo(0.038, 3);
}

test("the four-node network is drawn by mouse, one undo step a gesture", async ({ app }) => {
  await app.open();
  await app.press("New");
  for (const place of await places(app)) await app.page.mouse.click(...place);
  for (const [from, to, delay] of PIPES) {
    await app.drag(await app.node(from), await app.node(to));
    if (delay > 1) await app.page.keyboard.type(`${delay}\n`);
  }
  await app.press("Sensor");
  await app.page.mouse.click(...(await app.node("4")));
  await app.type("Bits of sensor 4", "0001110110");
  await expectFourNodes(app);

  const gestures = 4 + 5 + 1 + 1 + 1;
  await app.press(...Array(gestures - 1).fill("Undo"));
  await expect(app.page.locator(".node")).toHaveCount(1);
  await app.press(...Array(gestures - 1).fill("Redo"));
  await expectFourNodes(app);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });

  test("the four-node network is drawn by touch", async ({ app }) => {
    const device = await app.page.context().newCDPSession(app.page);
    const touch = (type, ...points) =>
      device.send("Input.dispatchTouchEvent", { type, touchPoints: points.map(([x, y]) => ({ x, y })) });
    const swipe = async ([x, y], [toX, toY]) => {
      await touch("touchStart", [x, y]);
      for (const share of [0.3, 0.7, 1]) await touch("touchMove", [x + share * (toX - x), y + share * (toY - y)]);
      await touch("touchEnd");
    };
    await app.open();
    await app.button("New").tap();
    for (const place of await places(app)) await app.page.touchscreen.tap(...place);
    for (const [from, to, delay] of PIPES) {
      await swipe(await app.node(from), await app.node(to));
      if (delay > 1) await app.type("Delay in steps", String(delay));
    }
    await app.button("Sensor").tap();
    await app.page.touchscreen.tap(...(await app.node("4")));
    await app.button("Mark it clean").tap();
    await app.settled();

    await app.page.locator(".record").scrollIntoViewIfNeeded();
    const box = await app.page.locator(".record").boundingBox();
    const step = (at) => [box.x + (box.width * (at + 0.5)) / 10, box.y + 14];
    await swipe(step(3), step(5));
    await swipe(step(7), step(8));
    await expectFourNodes(app);
  });
});

test("the four-node network is drawn by keyboard alone", async ({ app }) => {
  const { keyboard } = app.page;
  const tabTo = async (name) => {
    for (let presses = 0; presses < 150; presses++) {
      const focused = await app.page.evaluate(
        () => document.activeElement.ariaLabel ?? document.activeElement.textContent,
      );
      if (name.test(focused)) return;
      await keyboard.press("Tab");
    }
    throw new Error(`Tab never reaches ${name}`);
  };
  const enter = (name, text = "") => tabTo(name).then(() => keyboard.type(`${text}\n`));
  await app.open();
  await enter(/^New$/);
  for (let count = 0; count < 4; count++) await enter(/^Add node$/);
  for (const [from, to, delay] of PIPES) {
    await enter(new RegExp(`^Node ${from}:`));
    await enter(/^Pipe to/, to);
    await enter(/^Delay in steps$/, String(delay));
  }
  await enter(/^Sensor$/);
  await enter(/^Node 4:/);
  await tabTo(/^Readings of sensor 4/);
  await keyboard.type("0001110110");
  await expectFourNodes(app);

  const [x] = await app.node("3");
  await tabTo(/^Node 3:/);
  await keyboard.press("ArrowRight");
  await expect.poll(async () => Math.round((await app.node("3"))[0] - x)).toBe(12);
  await keyboard.press("Delete");
  await expect(app.page.locator(".node")).toHaveCount(3);
  await keyboard.press("Control+z");
  await expectFourNodes(app);
});

test("nodes are moved, renamed and ruled out, and pipes reversed and deleted", async ({ app }) => {
  await app.open();
  const [x, y] = await app.node("1");
  await app.drag([x, y], [x - 60, y]);
  await expect.poll(async () => Math.round((await app.node("1"))[0] - x)).toBe(-60);
  await app.page.mouse.click(...(await app.node("2")));
  await app.type("Node name", "3");
  await expect(app.page.getByRole("alert")).toContainText('already called "3"');
  await app.type("Node name", "Well");
  await app.expectVerdict("Well");
  await app.page.getByLabel("Ruled out", { exact: true }).check();
  await expect.poll(async () => Object.fromEntries(await app.ranking()).Well).toBe(0);

  await app.page.mouse.click(...(await app.centreOf('[data-pipe="1"]')));
  await app.press("Reverse");
  await expect(app.page.locator(".solver summary")).toContainText("looking back");
  await app.type("Delay in steps", "0");
  for (const pipe of [0, 2]) {
    await app.page.mouse.click(...(await app.centreOf(`[data-pipe="${pipe}"]`)));
    await app.type("Delay in steps", "0");
  }
  await expect(app.page.getByRole("alert")).toContainText(/zero total delay: 3 → 1, 1 → Well and Well → 3/);
  await expect(app.page.locator("body")).toHaveAttribute("data-status", "error");
  await app.page.mouse.click(...(await app.centreOf('[data-pipe="1"]')));
  await app.press("Delete pipe");
  await app.settled();
});

test("the map zooms, pans, fits and lays out", async ({ app }) => {
  await app.open();
  const home = await app.node("1");
  await app.press("Zoom in");
  await app.drag([900, 500], [950, 520]);
  expect(await app.node("1")).not.toEqual(home);
  await app.press("Fit to view");
  await expect.poll(() => app.node("1")).toEqual(home);
  await app.drag(home, [900, 300]);
  await app.press("Draw", "Lay out");
  await app.expectCase(
    (source) => source.nodes.toSorted((a, b) => a.x - b.x).map((node) => node.id),
    ["1", "2", "3", "4"],
  );
});

test("editing an imported pipe makes a drawn copy, once that is confirmed", async ({ app }) => {
  await app.open();
  await app.load(fixture("village.inp"));
  await app.press("Draw");
  await app.page.mouse.click(...(await app.centreOf('[data-pipe="3"]')));
  await app.press("Reverse", "Make a drawn copy");
  await app.expectCase((source) => [source.epanet, source.pipes[3].from], [undefined, "Forge"]);
  await app.press("Undo");
  await app.expectCase((source) => [typeof source.epanet?.inp, source.pipes[3].from], ["string", "Green"]);
});
