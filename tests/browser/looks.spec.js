// What can be measured of the looks: labels, colours, embeds, thumbnails, and controls on a phone.

import { openLink } from "../../lib/api.js";
import { clashes, expect, test } from "./app.js";

const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };
const diagram = (app) => app.page.locator('.figure[data-filled="1"] svg');

/** The open case, as an embed with the default controls. */
async function embedLink(app) {
  await app.press("Share");
  const code = app.page.getByLabel("The embed code");
  await expect(code).toHaveValue(/embed=/);
  const [, link, height] = (await code.inputValue()).match(/src="(.*?)".*height="(\d+)"/);
  return [link.replaceAll("&amp;", "&"), Number(height)];
}

test("phase regions are named in words, and by the paper's letters only for its own pattern", async ({ app }) => {
  await app.open();
  await app.press("Phase diagram");
  const names = diagram(app).locator(".region, .region-key");
  for (const name of [/A: node 2$/, /B: nodes 1 and 2$/]) await expect(names.filter({ hasText: name })).toBeVisible();
  expect(await clashes(diagram(app), "text")).toEqual([]);
  await app.type("Bits of sensor 4", "00011101100");
  await expect(names.filter({ hasText: /^(. )?node 2$/ })).toBeVisible();
  await expect(names.filter({ hasText: ":" })).toHaveCount(0);
});

for (const colorScheme of ["light", "dark"]) {
  test(`likelier is more colourful, in even steps, on a ${colorScheme} page`, async ({ app }) => {
    await app.page.emulateMedia({ colorScheme });
    await app.open();
    const legend = app.page.locator(".map .legend");
    await expect(legend.locator("g text")).toHaveText(["unlikely", "likely"]);
    // The browser's own conversion, as [lightness, chroma, hue].
    const measure = (shapes) =>
      shapes.evaluateAll((all) =>
        all.map((shape) => {
          shape.style.color = `oklch(from ${shape.getAttribute("fill")} l c h)`;
          return getComputedStyle(shape)
            .color.match(/[\d.]+/g)
            .map(Number);
        }),
      );
    const bands = await measure(legend.locator("rect[fill]"));
    const stride = (bands.at(-1)[0] - bands[0][0]) / (bands.length - 1);
    expect(Math.abs(stride * bands.length)).toBeGreaterThan(0.35);
    bands.forEach(([lightness], at) => expect(lightness).toBeCloseTo(bands[0][0] + at * stride, 2));
    const [unlikely, likely] = await measure(app.page.locator('.node:is([data-id="1"], [data-id="2"]) .body'));
    expect(unlikely[1]).toBeLessThan(0.03);
    expect(likely[1]).toBeGreaterThan(0.16);
    expect(Math.abs(likely[2] - 45)).toBeLessThan(15);
  });
}

for (const width of [700, 960, 1200]) {
  test(`an embed ${width} wide shows the whole of each figure`, async ({ app, newApp }) => {
    await app.open();
    const [link, height] = await embedLink(app);
    for (const [panel, content] of Object.entries({
      phase: '[data-filled="1"] svg',
      time: ".figure svg",
      pour: ".pour-grid",
      explain: ".explanations li:first-child",
    })) {
      const { page } = await newApp();
      await page.setViewportSize({ width, height });
      await page.goto(`${link}&panel=${panel}`);
      for (const part of [content, "[name=eta]", ".record", ".key", ".embed-footer"])
        await expect(page.locator(part), `${panel}: ${part}`).toBeInViewport({ ratio: 0.99 });
      if (panel === "phase") expect(await clashes(page.locator(content), "text")).toEqual([]);
      await page.close();
    }
  });
}

test("each example says what it teaches, and its thumbnail is its own network", async ({ app }) => {
  await app.open();
  await app.press("Examples");
  const card = (title) =>
    app.page.locator(".gallery button").filter({ has: app.page.getByText(title, { exact: true }) });
  await expect(card("Modena").locator(".thumbnail")).toHaveText(/No preview/);
  await expect(app.page.locator(".gallery .teaches")).toHaveText(Array(8).fill(/^(How|What|Why) /));
  for (const title of ["Two sensors", "Anytown, noise-free", "Net3: where to sample next"]) {
    const picture = card(title).locator("svg");
    const dots = await picture
      .locator("circle")
      .evaluateAll((all) => all.map(({ cx, cy }) => [cx.baseVal.value, -cy.baseVal.value]));
    const [lines, squares] = [await picture.locator("path").getAttribute("d"), await picture.locator("rect").count()];
    await card(title).click();
    await app.expectCase((opened) => opened.title, title);
    const { nodes, pipes, sensors } = (await openLink(app.page.url())).case;
    expect([dots.length, squares]).toEqual([nodes.length, sensors.length]);
    const inUnitSquare = (points) => {
      const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
      const span = Math.max(...xs) - Math.min(...xs);
      return points.map(([x, y]) => [(x - Math.min(...xs)) / span, (y - Math.min(...ys)) / span]);
    };
    const ends = inUnitSquare([...lines.matchAll(/([\d.]+) ([\d.]+)/g)].map(([, x, y]) => [+x, -y]));
    const places = new Map(inUnitSquare(nodes.map(({ x, y }) => [x, y])).map((place, at) => [nodes[at].id, place]));
    const isAt = (id, [x, y]) => Math.hypot(x - places.get(id)[0], y - places.get(id)[1]) < 0.01;
    // A line's two ends are neighbours in the list.
    const isDrawn = ({ from, to }) => ends.some((end, at) => isAt(from, end) && isAt(to, ends[at ^ 1]));
    expect(pipes.filter((pipe) => !isDrawn(pipe))).toEqual([]);
    await app.press("Examples");
  }
});

test.describe("on a phone", () => {
  test.use(PHONE);

  test("long names of regions go to a key, whole", async ({ app }) => {
    await app.open();
    const id = "Reservoir+Hill/North_pump_7";
    await app.page.locator('.node[data-id="1"]').press("Enter");
    await app.type("Node name", id);
    await app.press("Phase diagram", "η–γ");
    await expect(diagram(app)).toContainText("doubting");
    const entry = diagram(app)
      .locator(".region-key")
      .filter({ hasText: `nodes ${id} and 2` });
    const [mark] = await entry.textContent();
    await expect(diagram(app).locator(".region").filter({ hasText: mark })).toHaveCount(1);
    expect(await clashes(diagram(app), "text")).toEqual([]);
  });

  for (const example of ["four-nodes", "net3-sampling"]) {
    test(`no controls overlap on the map or in the panels of ${example}`, async ({ app }) => {
      await app.open(`#example=${example}`);
      const map = app.page.locator(".map");
      for (const tool of ["Draw", "Select"]) {
        await app.press(tool);
        expect(await clashes(map, "button, input, .key")).toEqual([]);
      }
      expect(
        (await clashes(map, "button, .label")).filter((clash) => /Zoom|Fit|Select|Draw|Sensor/.test(clash)),
      ).toEqual([]);
      for (const tab of await app.page.getByRole("navigation", { name: "Panels" }).getByRole("button").all()) {
        if ((await tab.getAttribute("aria-pressed")) === "false") await tab.click();
        await expect(app.page.locator(".panel > *, .when").first()).toBeVisible();
        await app.settled();
        for (const card of example === "four-nodes" ? [".panel", ".readings"] : [".drawer", ".strip"])
          expect
            .soft(
              await clashes(
                app.page.locator(card),
                ":is(button, input, summary, .field > span:first-child):not(.rank-row)",
                false,
              ),
              await tab.textContent(),
            )
            .toEqual([]);
      }
    });
  }
});
