// The built page in Chromium, as a user drives it.

import { gzipSync } from "node:zlib";
import { fixture, readText, scratchFile, serve } from "../tests/support.js";

const FRAME_MS = 1000 / 60;

const percentile = (values, share) =>
  values.toSorted((first, second) => first - second)[Math.floor(share * (values.length - 1))];
const settled = (page) => page.waitForSelector("body[data-status=settled]", { timeout: 120_000 });

/**
 * Runs in the page. Moves a slider once a frame, and times each move until the page holds an answer newer than it,
 * laid out and ready for the next frame to paint.
 */
async function dragSlider(name) {
  const slider = document.querySelector(`input[name=${name}]`);
  const [delays, start] = [[], slider.valueAsNumber];
  let waiting = [];
  const observer = new MutationObserver(() => {
    document.body.getBoundingClientRect();
    // The answer that arrives is for the oldest waiting move at least. The rest are charged to the next.
    if (waiting.length > 0) delays.push(performance.now() - waiting[0]);
    waiting = waiting.slice(1, 2);
  });
  observer.observe(document.querySelector(".ranking"), { subtree: true, attributeFilter: ["data-probability"] });
  slider.dispatchEvent(new PointerEvent("pointerdown", { bubbles: true }));
  for (let move = 1; move <= 240; move++) {
    await new Promise(requestAnimationFrame);
    slider.value = start - 1.5 + 0.1 * Math.abs(((move + 10) % 60) - 30);
    waiting.push(performance.now());
    slider.dispatchEvent(new Event("input", { bubbles: true }));
  }
  slider.dispatchEvent(new PointerEvent("pointerup", { bubbles: true }));
  observer.disconnect();
  return delays;
}

/** Runs in the page. Notes when the case is shown, first coloured and settled, and every long task. */
function watchOpening(title) {
  const marks = (window.marks = { longest: 0 });
  new PerformanceObserver(
    (list) => (marks.longest = Math.max(marks.longest, ...list.getEntries().map((entry) => entry.duration))),
  ).observe({ type: "longtask" });
  document.querySelector("input[type=file]").addEventListener("change", () => (marks.picked = performance.now()), true);
  new MutationObserver(() => {
    if (!document.title.startsWith(title)) return;
    if (document.querySelectorAll("[data-node]").length > 10) marks.coloured ??= performance.now();
    if (marks.coloured && document.querySelector(".sentence:not(.provisional)")) marks.settled ??= performance.now();
  }).observe(document.documentElement, { subtree: true, childList: true, attributes: true });
}

/** Runs in the page. Pans and zooms once a frame, and returns the frames a second. */
async function panAndZoom() {
  const map = document.querySelector(".layers");
  const { x, y, width, height } = map.getBoundingClientRect();
  const at = (frame) => ({
    clientX: x + width / 2 + 80 * Math.sin(frame / 15),
    clientY: y + height / 2,
    bubbles: true,
    view: window,
  });
  const began = await new Promise(requestAnimationFrame);
  map.dispatchEvent(new MouseEvent("mousedown", at(0)));
  for (let frame = 0; frame < 240; frame++) {
    if (frame === 120) map.dispatchEvent(new MouseEvent("mouseup", at(frame)));
    map.dispatchEvent(
      frame < 120
        ? new MouseEvent("mousemove", at(frame))
        : new WheelEvent("wheel", { ...at(0), deltaY: frame < 180 ? -30 : 30 }),
    );
    await new Promise(requestAnimationFrame);
  }
  return 240_000 / (performance.now() - began);
}

export async function benchPage(browser, report, cities) {
  const server = await serve();
  async function visit(fragment, use, before = () => {}) {
    const context = await browser.newContext({ viewport: { width: 1366, height: 768 }, serviceWorkers: "block" });
    const page = await context.newPage();
    before(context);
    await page.goto(server.url + fragment);
    await settled(page);
    await use(page);
    await context.close();
  }
  async function reportDrag(page, name, most) {
    const delays = await page.evaluate(dragSlider, "gamma");
    report(`${name}: slider to recoloured page, 95th percentile of ${delays.length}`, percentile(delays, 0.95), "ms", {
      most,
    });
  }
  async function openCase(page, source) {
    await page.evaluate(watchOpening, source.title);
    await page.locator("input[type=file]").setInputFiles(scratchFile("case.json", JSON.stringify(source)));
    await page.waitForFunction(() => window.marks.settled, null, { timeout: 120_000, polling: 200 });
    await settled(page);
    const { picked, coloured, settled: done } = await page.evaluate(() => window.marks);
    return { first: coloured - picked, last: done - picked };
  }

  const addresses = new Set();
  const listen = (context) => context.on("request", (request) => addresses.add(request.url()));
  await visit(
    "",
    async (page) => {
      const bodies = await Promise.all([...addresses].map(async (address) => (await fetch(address)).arrayBuffer()));
      report("First load, gzipped", bodies.reduce((sum, body) => sum + gzipSync(body).length, 0) / 1000, "kB", {
        most: 250,
      });
      await reportDrag(page, "Four nodes", FRAME_MS);
    },
    listen,
  );

  await visit("", async (page) => {
    await page.locator("input[type=file]").setInputFiles({
      name: "four.json",
      mimeType: "text/plain",
      buffer: Buffer.from(readText(fixture("v1/four-nodes.json"))),
    });
    await settled(page);
    const fill = async (button) => {
      [...document.querySelectorAll("button")].find((each) => each.textContent === button).click();
      const began = performance.now();
      const until = async (selector) => {
        do await new Promise(requestAnimationFrame);
        while (!document.querySelector(selector) && performance.now() < began + 20_000);
        return performance.now() - began;
      };
      return [await until(".figure svg"), await until('.figure[data-filled="1"] svg')];
    };
    const [sketched, filled] = await page.evaluate(fill, "Phase diagram");
    report("Four nodes: λ–γ diagram, from opening the panel to its sketch", sketched, "ms", { most: 500 });
    report("Four nodes: that diagram whole, 65×65", filled, "ms");
    report("Four nodes: 65×65 η–γ diagram", (await page.evaluate(fill, "η–γ"))[1], "ms", { most: 500 });
  });

  await visit("#example=anytown-ideal", (page) => reportDrag(page, "Anytown, noise-free", 50));
  await visit("#example=anytown-epanet", (page) => reportDrag(page, "Anytown from EPANET", 50));
  await visit("", async (page) => {
    await openCase(page, cities.medium);
    await reportDrag(page, `${cities.medium.title} by BP`, 50);
  });

  for (const source of [cities.net3, cities.medium]) {
    await visit("", async (page) => {
      await openCase(page, { ...source, method: "dilution" });
      await reportDrag(page, `${source.title} by dilution`, 100);
    });
  }

  await visit("", async (page) => {
    const { first, last } = await openCase(page, cities.large);
    report(`${cities.large.title}: opening the case to first beliefs`, first, "ms", { most: 500 });
    report(`${cities.large.title}: opening the case to settled or declared unconverged`, last, "ms", { most: 3000 });
    report(`${cities.large.title}: pan and zoom`, Math.round(await page.evaluate(panAndZoom)), "frames/s", {
      least: 60,
    });
    await reportDrag(page, cities.large.title);
    report(
      `${cities.large.title}: longest main-thread task (0 if none reached 50)`,
      await page.evaluate(() => window.marks.longest),
      "ms",
      { most: 50 },
    );
  });
  server.close();
}
