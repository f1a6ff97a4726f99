// The page as the tests drive it. Every test fails on a page error, and no request may leave the test's own server.

import { cpSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { test as base, expect } from "@playwright/test";
import { openLink } from "../../lib/api.js";
import { needsShared, root, scratchFolder, serve } from "../support.js";

export { expect };

class App {
  constructor(page, site) {
    Object.assign(this, {
      page,
      site,
      verdict: page.locator("p.sentence"),
      alert: page.locator(".notice[role=alert]"),
    });
  }

  async open(fragment = "") {
    await this.page.goto(fragment.includes("://") ? fragment : this.site + fragment);
    await this.settled();
    return this;
  }

  settled() {
    return expect(this.page.locator("body")).toHaveAttribute("data-status", "settled");
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  async press(...names) {
    for (const name of names) await this.button(name).click();
  }

  async slide(fields) {
    for (const [name, value] of Object.entries(fields))
      await this.page.locator(`input[type=range][name=${name}]`).fill(String(value));
    await this.settled();
  }

  async type(label, text) {
    const box = this.page.locator(`input[aria-label="${label}"]`);
    await box.fill(text);
    await box.press("Enter");
  }

  /** Each is a path, or a name and its content. */
  async load(...files) {
    const payload = (file) => {
      const [name, content] = typeof file === "string" ? [basename(file), readFileSync(file)] : file;
      return { name, mimeType: "text/plain", buffer: Buffer.from(content) };
    };
    await this.page.locator("input[type=file]").setInputFiles(files.map(payload));
    await this.settled();
  }

  expectVerdict(label) {
    return expect(this.verdict).toHaveAttribute("data-verdict", label);
  }

  async ranking() {
    await this.settled();
    return this.page
      .locator("[data-node]")
      .evaluateAll((rows) => rows.map((row) => [row.dataset.node, Number(row.dataset.probability)]));
  }

  /** Waits for the address to hold a case of which `pick` gives `expected`. */
  expectCase(pick, expected) {
    return expect(async () => expect(pick((await openLink(this.page.url())).case)).toEqual(expected)).toPass({
      timeout: 30_000,
    });
  }

  /** A note under the verdict can resize the map, so this waits for the answer and for the frame that shows it. */
  async centreOf(selector) {
    await expect(this.page.locator("body")).not.toHaveAttribute("data-status", "solving");
    await this.page.evaluate(async () => {
      for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
    });
    const box = await this.page.locator(selector).boundingBox();
    return [box.x + box.width / 2, box.y + box.height / 2];
  }

  node(id) {
    return this.centreOf(`.node[data-id="${id}"] .body`);
  }

  async drag(from, to) {
    await this.page.mouse.move(...from);
    await this.page.mouse.down();
    await this.page.mouse.move(...to, { steps: 8 });
    await this.page.mouse.up();
  }

  /** The bytes of the file that a button saves. */
  async download(name) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.press(name)]);
    return readFileSync(await download.path());
  }
}

export function loneCopy() {
  const path = join(scratchFolder(), "headwater.html");
  cpSync(join(root, "dist", "headwater.html"), path);
  return pathToFileURL(path).href;
}

export const test = base.extend({
  /** Whether the tests open headwater.html, alone in a folder, in place of the site. */
  isOneFile: [false, { option: true, scope: "worker" }],

  site: [
    async ({ isOneFile }, use) => {
      if (isOneFile) return use(loneCopy());
      const server = await serve();
      await use(server.url);
      return server.close();
    },
    { scope: "worker" },
  ],

  /** Makes an App in a browser context, by default one with a profile of its own. */
  newApp: async ({ browser, site }, use) => {
    const [faults, contexts] = [[], []];
    await use(async (given) => {
      const context = given ?? contexts[contexts.push(await browser.newContext()) - 1];
      const refuse = (route) => [faults.push(`request to ${route.request().url()}`), route.abort()];
      await context.route((url) => url.protocol.startsWith("http") && url.hostname !== "127.0.0.1", refuse);
      const page = await context.newPage();
      page.on("pageerror", (error) => faults.push(error.stack));
      page.on("console", (message) => /Content.Security/.test(message.text()) && faults.push(message.text()));
      return new App(page, site);
    });
    await Promise.all(contexts.map((context) => context.close()));
    expect(faults).toEqual([]);
  },

  app: async ({ newApp, context }, use) => use(await newApp(context)),
});

export function skipWithoutShared() {
  test.skip(Boolean(needsShared.skip), String(needsShared.skip));
}

/** Those of `selector` that overlap each other, or stick out of `frame` sideways or, if `isWhole`, at all. */
export function clashes(frame, selector, isWhole = true) {
  return frame.evaluate(
    (outer, options) => {
      const bounds = outer.getBoundingClientRect();
      const boxes = [...outer.querySelectorAll(options.selector)]
        .filter((element) => element.checkVisibility() && element.getBoundingClientRect().width > 1)
        .map((element) => [
          element.ariaLabel ?? (element.textContent || element.tagName),
          element.getBoundingClientRect(),
        ]);
      const shared = (one, other, low, high) => Math.min(one[high], other[high]) - Math.max(one[low], other[low]);
      return boxes.flatMap(([name, box], at) => [
        ...(shared(box, bounds, "left", "right") < box.width - 1 ||
        (options.isWhole && shared(box, bounds, "top", "bottom") < box.height - 1)
          ? [`${name} is cut`]
          : []),
        // Joined buttons share a border, and a line of text is a little higher than its letters.
        ...boxes
          .slice(0, at)
          .filter(([, other]) => shared(box, other, "left", "right") > 1.5 && shared(box, other, "top", "bottom") > 3)
          .map(([other]) => `${name} covers ${other}`),
      ]);
    },
    { selector, isWhole },
  );
}
