// The first screen: sliders, readings, ranking and verdict.

import { readFileSync } from "node:fs";
import { fixture, shared } from "../support.js";
import { expect, skipWithoutShared, test } from "./app.js";

const readingsOf = (source) => source.sensors[0].readings;

test("opens solved with everything in view, and the sliders give A, B, C and false alarms", async ({ app }) => {
  await app.open();
  for (const part of [".layers", ".record", "[name=lambda]", "[name=gamma]", "[name=eta]", ".sentence"]) {
    await expect(app.page.locator(part)).toBeInViewport({ ratio: 1 });
  }
  for (const [gamma, eta, label, nodeOne] of [
    [2, 8, "2", 0.038],
    [7, 8, "1 + 2", 0.935],
    [8, 5, "1", 0.896],
    [6, 2, "none", 0.037],
  ]) {
    await app.slide({ lambda: 4, gamma, eta });
    await app.expectVerdict(label);
    expect(Object.fromEntries(await app.ranking())["1"]).toBeCloseTo(nodeOne, 3);
    await expect(app.page.getByRole("status")).toContainText(await app.verdict.textContent());
  }
  await expect(app.page.locator(".cautions")).toContainText("Raise η");
});

test("colours change during a drag, which is one undo step", async ({ app }) => {
  await app.open();
  const [slider, body] = [
    await app.page.locator("[name=gamma]").boundingBox(),
    app.page.locator('.node[data-id="1"] .body'),
  ];
  await app.page.mouse.move(slider.x + slider.width * 0.18, slider.y + 12);
  await app.page.mouse.down();
  for (const share of [0.3, 0.4, 0.6]) {
    const before = await body.getAttribute("fill");
    await app.page.mouse.move(slider.x + slider.width * share, slider.y + 12);
    await expect(body).not.toHaveAttribute("fill", before);
  }
  await app.page.mouse.up();
  await app.press("Undo");
  await expect(app.page.locator("[name=gamma]")).toHaveValue("2");
  await expect(app.button("Undo")).toBeDisabled();
});

test("number boxes reach 100, and refuse more", async ({ app }) => {
  await app.open();
  await app.type("η as a number", "100");
  await app.type("η as a number", "101");
  await expect(app.page.getByRole("alert")).toContainText("from 0 to 100");
  await app.expectCase((source) => source.fields.eta, 100);
});

test("readings are painted, typed and resized, up to 2,400 steps", async ({ app }) => {
  await app.open();
  const at = async (share) => {
    const box = await app.page.locator(".record").boundingBox();
    return [box.x + box.width * share, box.y + 12];
  };
  await app.drag(await at(0.05), await at(0.25));
  await app.press("?");
  await app.page.mouse.click(...(await at(0.95)));
  await app.expectCase(readingsOf, "111111011?");
  await app.type("Bits of sensor 4", "01x");
  await expect(app.page.getByRole("alert")).toContainText('Character 3 is "x"');
  await app.type("Bits of sensor 4", "0, 0, 1, 1");
  await app.page.locator(".record").pressSequentially("0");
  await app.expectCase(readingsOf, "0010");

  await app.type("Steps in the record", "2400");
  await app.press(
    "1",
    "Zoom in on the readings",
    "Zoom in on the readings",
    "Zoom in on the readings",
    "Zoom in on the readings",
  );
  await app.page.getByLabel("Scroll the readings").fill("2000");
  await app.page.mouse.click(...(await at(0.01)));
  await app.expectCase((source) => [readingsOf(source).length, readingsOf(source).lastIndexOf("1")], [2400, 2000]);
  await app.settled();
});

test("exact stands beside BP, a differing verdict is pointed out, and one click switches", async ({ app }) => {
  await app.open();
  await expect(app.page.locator('[data-node="2"]')).toContainText(/>99%.*Exact 94%/);
  await app.slide({ lambda: 6, gamma: 5, eta: 6 });
  await expect(app.page.locator(".cautions")).toContainText("different verdict");
  await app.press("Switch to Exact");
  await app.expectVerdict("2");
});

test("twins share their probability and are outlined, and the raw beliefs are there", async ({ app }) => {
  await app.open("#example=anytown-epanet");
  await expect(app.verdict).toContainText("one of these 2 nodes");
  await expect(app.page.locator(".twins .edge")).toHaveCount(1);
  expect((await app.ranking())[0][1]).toBeCloseTo(0.5, 2);
  await expect(app.page.locator('.node[data-id="6"] .body')).toHaveClass(/unseen/);
  await app.page.locator(".solver summary").click();
  await app.page.getByLabel("Show raw beliefs").check();
  expect((await app.ranking())[0][1]).toBeCloseTo(1, 2);
});

test("an unconverged answer is labelled, with its residual", async ({ app }) => {
  await app.open();
  await app.page.locator(".solver summary").click();
  await app.type("Most sweeps", "15");
  await expect(app.verdict).toContainText("Estimate");
  await expect(app.page.locator(".cautions")).toContainText("did not converge in 15 sweeps");
  await expect(app.page.locator(".verdict .residuals")).toBeVisible();
});

test("an explanation shows on the map and the readings, and a node shows its pours", async ({ app }) => {
  await app.open();
  await app.slide({ gamma: 8, eta: 5 });
  await app.press("Explanations");
  const first = app.page.locator(".explanations button").first();
  await expect(first).toContainText("1λ + 1γ + 2η = 4 + 8 + 10 = 22");
  await first.hover();
  await expect(app.page.locator(".ring.pours")).toHaveCount(1);
  await expect(app.page.locator(".disbelieved")).toHaveAttribute("d", /^(M[^M]+){2}$/);
  await app.page.locator('[data-node="1"] button').click();
  await expect(app.page.locator(".track.pours .inferred")).toHaveAttribute("d", /^M47.5 /);
});

test("a worker that panics is restarted, with the case intact", async ({ app }) => {
  await app.open();
  const before = app.page.workers();
  // The engine reads the clock as it works, so this traps it in the middle of a call.
  const sabotage = () =>
    (performance.now = () => {
      throw new WebAssembly.RuntimeError("unreachable");
    });
  for (const worker of before) await worker.evaluate(`void (${sabotage})()`);
  await app.slide({ gamma: 7 });
  await app.expectVerdict("1 + 2");
  expect(app.page.workers().some((worker) => !before.includes(worker))).toBe(true);
});

test("a simulated spill fills the sensors and is marked", async ({ app }) => {
  await app.open();
  await app.press("Simulate");
  await app.type("Steps of spill 1", "2");
  await app.press("Simulate the spill");
  await app.expectCase(readingsOf, "0001111000");
  await expect(app.page.locator(".label.truth")).toHaveText("★ true source");

  await app.load(fixture("village.inp"), fixture("village.csv"));
  await app.press("Simulate");
  await app.type("Node of spill 1", "Green");
  await app.type("Start of spill 1", "11");
  await app.type("Steps of spill 1", "5");
  // Every note that the page shows of the new spill, even for a moment, must be from the answer to that spill.
  await app.page.locator(".cautions").evaluate((cautions) => {
    window.notes = new Set();
    const record = () => cautions.textContent.includes("★") && window.notes.add(cautions.textContent.split("★")[1]);
    new MutationObserver(record).observe(cautions, { subtree: true, childList: true, characterData: true });
  });
  await app.press("Simulate the spill");
  await app.settled();
  expect(await app.page.evaluate(() => [...window.notes])).toEqual([
    expect.stringMatching(/The true source, Green, (was found|.*inside the 95% set)/),
  ]);
  await expect(app.page.locator("svg.concentration")).toHaveCount(2);
});

for (const [title, label] of Object.entries({ "A chain": "1/…", "Two sensors": "1", "Anytown, noise-free": "1/20" })) {
  test(`the gallery's "${title}" has the verdict that its card describes`, async ({ app }) => {
    await app.open();
    await app.press("Examples");
    await app.page.locator(".gallery").getByRole("button", { name: title }).click();
    await expect(app.page.getByLabel("Title of the case")).toHaveValue(title);
    await app.expectVerdict(label);
  });
}

test("the Modena card checks its download, and otherwise takes the dropped file", async ({ app }) => {
  skipWithoutShared();
  const file = readFileSync(shared("networks/modena.inp"));
  const bodies = [Buffer.concat([file, Buffer.from("\n")]), file];
  await app.page.route("https://raw.githubusercontent.com/**/modena.inp", (route) =>
    route.fulfill({ body: bodies.shift(), headers: { "access-control-allow-origin": "*" } }),
  );
  const pickCard = () => app.press("Examples").then(() => app.page.getByRole("button", { name: "Modena" }).click());
  await app.open();
  await pickCard();
  await expect(app.alert).toContainText("Drop modena.inp");
  await app.load(shared("networks/modena.inp"));
  await app.expectVerdict("10");
  await app.press("New");
  await pickCard();
  await app.expectVerdict("10");
});

test("a drawing of 32 nodes has its exact column, and BP's overconfidence is pointed out", async ({ app }) => {
  skipWithoutShared();
  const rows = readFileSync(shared("reference/drawn.jsonl"), "utf8").trim().split("\n").map(JSON.parse);
  await app.open();
  let doubted = 0;
  for (const { case: source, exact } of rows.slice(16, 22)) {
    await app.load(["drawing.json", JSON.stringify(source)]);
    await expect(app.page.locator(".rank-row.heading")).toContainText("Exact");
    if ((await app.ranking()).some(([id, belief]) => Math.abs(belief - exact[id]) > 0.16)) {
      await expect(app.page.locator(".cautions")).toContainText("The exact method gives");
      doubted++;
    }
  }
  expect(doubted).toBeGreaterThan(0);
});
