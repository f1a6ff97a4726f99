// The course: its steps, predictions and progress, on a laptop and a phone, and the exercises of the teaching notes.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../support.js";
import { expect, test } from "./app.js";
import { MESSAGE_ACTIONS } from "./message-actions.js";

const pour = (node, step) => `Pour at node ${node}, step ${step}`;
const card = (app) => app.page.locator(".lesson");
const choices = (app) => card(app).getByRole("group", { name: "Your prediction" }).getByRole("button");
const stored = (app) => app.page.evaluate(() => ({ ...localStorage }));
const atFarm = (app, name) => app.page.getByRole("group", { name: "Result at Farm" }).getByRole("button", { name });

async function simulateWith(app, label, value) {
  await app.page.getByRole("spinbutton", { name: label }).fill(String(value));
  await app.press("Simulate the spill");
  await app.settled();
}

/** For each step, what a learner does for each task that is not a prediction. */
const MODEL_ACTIONS = [
  [(app) => app.press(pour(1, 0), "Play")],
  [(app) => app.press(pour(1, 2)), (app) => app.press("Clear", pour(2, 2))],
  [(app) => app.press(pour(1, 1), pour(2, 6)), (app) => app.press("Clear", pour(2, 2), pour(2, 3), pour(2, 6))],
  [(app) => app.slide({ gamma: 7 })],
  [(app) => app.slide({ eta: 5 }), (app) => app.slide({ eta: 2 })],
  [async (app) => app.page.mouse.click(...(await app.node("3"))), (app) => app.press("Mark it clean")],
  [(app) => app.press("Exact")],
  [(app) => app.type("Bits of sensor 4", "0001110000")],
];
const WATER_ACTIONS = [
  [(app) => app.press("Simulate the spill"), (app) => simulateWith(app, "Detection limit", 0.1)],
  [(app) => app.press("Explanations")],
  [(app) => app.press("Dilution")],
  [(app) => app.press("Sample next"), (app) => atFarm(app, "Simulate").click()],
];
const SENSOR_ACTIONS = [
  [
    async (app) => {
      for (const id of ["7", "4"]) await app.page.mouse.click(...(await app.node(id)));
    },
    async (app) => {
      await app.press("Best places");
      await app.page.getByLabel("Keep my sensors").uncheck();
    },
  ],
];
const ACTIONS = [...MODEL_ACTIONS, ...MESSAGE_ACTIONS, ...WATER_ACTIONS, ...SENSOR_ACTIONS];
/** The link to a step of the third chapter, counted from 1. */
const water = (step) => `#lesson=${MODEL_ACTIONS.length + MESSAGE_ACTIONS.length + step}`;

function expectStep(app, number) {
  return expect(card(app).locator("h2 .muted")).toHaveText(`${number}/${ACTIONS.length}`);
}

/** Does the open step, and calls `check` before each task. */
async function doStep(app, number, check = async () => {}) {
  await expectStep(app, number);
  for (const [done, act] of ACTIONS[number - 1].entries()) {
    await app.settled();
    await expect(card(app).locator(".done")).toHaveCount(done);
    while ((await choices(app).count()) > 0) {
      await check();
      await choices(app).first().click();
      await expect(card(app).locator(".guessed").last()).toBeVisible();
      await expect(card(app).locator("li").last()).toBeFocused();
    }
    await expect(card(app).locator(".done")).toHaveCount(done);
    await check();
    await act(app);
    await expect(card(app).locator(".done")).toHaveCount(done + 1);
    await expect(card(app).locator(".guessed")).toHaveCount(0);
  }
  await expect(card(app)).toHaveAttribute("data-done", "true");
}

test("each step sets up the page, waits for its tasks, keeps the focus, and has a link", async ({ app, newApp }) => {
  test.slow();
  await app.open();
  await app.press("Lesson");
  const visitor = await newApp();
  for (let number = 1; number <= ACTIONS.length; number++) {
    await expectStep(app, number);
    await expect(card(app).locator("h2")).toBeFocused();
    await visitor.page.goto("about:blank");
    await visitor.open(`#lesson=${number}`);
    await expect(card(visitor).locator("h2")).toHaveText(await card(app).locator("h2").textContent());
    await expect(card(visitor).locator(".done")).toHaveCount(0);
    await doStep(app, number);
    await app.press(number < ACTIONS.length ? "Next" : "Finish");
  }
  await expect(card(app)).toBeHidden();
  await expect(app.button("Lesson")).toBeFocused();
  expect(await stored(visitor)).toEqual({});
});

test("step 3 keeps the answer back, and counts no task as done before the learner acts", async ({ app }) => {
  await app.open("#lesson=2");
  await app.press(pour(1, 2), "Next");
  await expectStep(app, 3);
  await expect(app.page.locator(".cost-line")).toContainText("= 40");
  await expect(app.page.locator(".lesson .done, [data-node]")).toHaveCount(0);
  await expect(app.verdict).toHaveText("Which pours would give these readings?");
  await app.press("Inside BP");
  await expect(app.page.locator(".panel")).toHaveText("Hidden until you have had a go.");
  await app.press("Close the lesson");
  await app.expectVerdict("2");
  await expect(app.page.locator("svg.inside")).toBeVisible();
});

test("a prediction is marked only once the truth is out", async ({ app }) => {
  for (const [choice, mark] of [
    ["Spring", "The answer is “Mill”."],
    ["Mill", "Right."],
  ]) {
    await app.page.goto("about:blank");
    await app.open(water(2));
    await choices(app).getByText(choice).click();
    await expect(card(app).locator("li").first()).toHaveText(`You predicted “${choice}”. Now find out.`);
    await expect(app.verdict).not.toContainText("Mill");
    await expect(app.page.locator("[data-node]")).toHaveCount(0);
    await app.press("Explanations");
    await expect(card(app).locator("li").first()).toHaveText(`You predicted “${choice}”. ${mark}`);
    await app.expectVerdict("Mill");
  }
});

test("dilution takes the true source back in, and one sample narrows the set to it", async ({ app }) => {
  await app.open(water(3));
  expect(Object.fromEntries(await app.ranking()).Spring).toBeLessThan(0.02);
  await app.press("Dilution");
  expect(
    (await app.ranking())
      .slice(0, 2)
      .map(([id]) => id)
      .toSorted(),
  ).toEqual(["Mill", "Spring"]);
  await app.press("Next", "Sample next");
  await expect(app.page.locator(".samples li").first()).toContainText("Farm");
  const size = async () => Number(/set has (\d+)/.exec(await app.page.locator(".panel").textContent())[1]);
  const before = await size();
  await atFarm(app, "Simulate").click();
  await app.expectVerdict("Spring");
  await app.settled();
  expect(await size()).toBeLessThan(before);
});

test("progress is kept once the learner acts, and the Lesson button resumes", async ({ app }) => {
  await app.open("#lesson=4");
  expect(await stored(app)).toEqual({});
  await doStep(app, 4);
  await app.page.goto("about:blank");
  await app.open();
  await app.press("Lesson");
  await expectStep(app, 5);
  await app.press("Chapter 1 of 4");
  const contents = app.page.getByRole("navigation", { name: "Chapters" });
  await expect(contents.getByRole("button")).toHaveCount(ACTIONS.length);
  await expect(contents.getByRole("button", { name: "(done)" })).toHaveText(["4"]);
  await app.press("2. Every node has a signature");
  await expectStep(app, 2);
  await app.button("Back").press("Enter");
  await expectStep(app, 1);
  await expect(card(app).locator("h2")).toBeFocused();
  await app.press("Close the lesson", "Lesson");
  await expectStep(app, 1);
});

test("a link to a finished step, and an embedded step, record no progress", async ({ app, newApp }) => {
  await app.open("#lesson=4");
  await doStep(app, 4);
  await app.expectCase(({ fields }) => fields.gamma, 7);
  const visitor = await (await newApp()).open(app.page.url());
  await expectStep(visitor, 4);
  await visitor.expectVerdict("1 + 2");
  await visitor.page.goto("about:blank");
  await visitor.open("#lesson=4&embed=sliders");
  await doStep(visitor, 4);
  await visitor.press("Next");
  await expectStep(visitor, 5);
  await visitor.press("Close the lesson");
  await expect(visitor.page.locator(".layers")).toBeFocused();
  expect(await stored(visitor)).toEqual({});
});

for (const [name, spoil] of Object.entries({
  blocked: () =>
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("Blocked", "SecurityError");
      },
    }),
  damaged: () => localStorage.setItem("headwater.course", '{"done":[99,null],"resume":99}'),
})) {
  test(`the course works where storage is ${name}`, async ({ app }) => {
    await app.page.addInitScript(spoil);
    await app.open();
    await app.press("Lesson", "Next");
    await doStep(app, 2);
    await app.press("Close the lesson", "Lesson");
    await expectStep(app, 3);
  });
}

test("undo takes the step back with its case", async ({ app }) => {
  await app.open();
  await app.press("Lesson", "Chapter 1 of 4", "7. Where BP goes wrong");
  await expectStep(app, 7);
  await app.press("Next");
  await expectStep(app, 8);
  // Step 7's verdict is the one that step 8 asks for.
  await app.press("Undo");
  await expectStep(app, 7);
  await app.expectVerdict("1");
  await app.press("Redo");
  await expectStep(app, 8);
  await app.settled();
  await expect(card(app)).toHaveAttribute("data-done", "false");
  await app.press("Undo", "Undo", "Undo");
  await expect(card(app)).toBeHidden();
});

test("none of the course is in the first load", async ({ app }) => {
  const paths = [];
  app.page.on("request", (request) => paths.push(request.url().replace(app.site, "")));
  const isCourse = (path) =>
    path.endsWith(".js") && /A spill travels|Close the lesson/.test(readFileSync(join(root, "dist", path), "utf8"));
  await app.open();
  expect(paths.some(isCourse)).toBe(false);
  await app.press("Lesson");
  await expectStep(app, 1);
  expect(paths.some(isCourse)).toBe(true);
});

test("the exercises on real water have the answers that the notes give", async ({ app }) => {
  const bits = app.page.getByLabel("Bits of sensor Town");
  await app.open(water(1));
  await simulateWith(app, "Strength", 190);
  await expect(bits).toHaveValue(/^(0+1+){2}0+$/);
  await simulateWith(app, "Strength", 210);
  await expect(bits).toHaveValue(/^(0+1+){3}0+$/);

  await app.open(water(3));
  await app.slide({ eta: 12 });
  await app.expectVerdict("Mill");
  // 1:55 is step 23.
  await app.type("Bits of sensor Town", `${(await bits.inputValue()).slice(0, 23)}1111000`);
  await app.expectVerdict("Spring");

  await app.open(water(4));
  await app.press("Sample next");
  await app.type("Sample at", "0:50");
  await expect(app.page.locator(".samples li").first()).toContainText("Trickle");
  await app.type("Sample at", "2:25");
  await atFarm(app, "Clean").click();
  await app.settled();
  const { Mill, Spring } = Object.fromEntries(await app.ranking());
  expect(Mill).toBeGreaterThan(10 * Spring);
});

/** Runs in the page. The names of controls that lie on one another, apart from the card that the page scrolls under. */
function overlaps() {
  const controls = [...document.querySelectorAll("button, input, summary, .map .key text, .node .body")]
    .filter((control) => control.checkVisibility({ visibilityProperty: true }) && !control.closest("li, .notices"))
    .map((control) => ({
      name: control.ariaLabel ?? (control.textContent || control.parentElement.ariaLabel),
      box: control.getBoundingClientRect(),
      isInCard: control.closest(".lesson") !== null,
    }));
  const share = ({ box: a }, { box: b }) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > 2 &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2;
  return controls.flatMap((first, at) =>
    controls
      .slice(0, at)
      .filter((second) => first.isInCard === second.isInCard && share(first, second))
      .map((second) => `${first.name} on ${second.name}`),
  );
}

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });

  test("the text and the task stay in view, with their control, and no controls overlap", async ({ app }) => {
    test.slow();
    const check = async () => {
      if ((await app.button("Show me").count()) > 0) {
        await app.press("Show me");
        const control = app.page.locator(":focus");
        await expect(control).toBeInViewport();
        expect((await control.boundingBox()).y + 20).toBeLessThan((await card(app).boundingBox()).y);
      }
      for (const part of [".matter > p", ".to-do", "footer"])
        await expect(card(app).locator(part)).toBeInViewport({ ratio: 0.99 });
      await expect.poll(() => app.page.evaluate(overlaps)).toEqual([]);
    };
    await app.open("#lesson=1");
    for (let number = 1; number <= ACTIONS.length; number++) {
      await doStep(app, number, check);
      await app.press(number < ACTIONS.length ? "Next" : "Finish");
    }
    await app.open("#example=four-nodes");
    for (const name of ["Draw", "Select", ...(await app.page.locator(".tabs button").allTextContents())]) {
      await app.press(name);
      await app.settled();
      await expect.poll(() => app.page.evaluate(overlaps), name).toEqual([]);
    }
  });
});
