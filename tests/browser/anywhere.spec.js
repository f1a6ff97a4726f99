// The one-file copy, offline use, new releases, Firefox, and browsers that lack something.

import { createHash } from "node:crypto";
import { cpSync, readdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { launch } from "puppeteer-core";
import { findBrowser } from "../../scripts/setup/browsers.mjs";
import { fixture, readText, root, scratchFolder, serve } from "../support.js";
import { expect, loneCopy, test } from "./app.js";

const VILLAGE = [fixture("village.inp"), fixture("village.csv")];

test("headwater.html works alone with no network, and its links and files open on the site", async ({
  app,
  newApp,
  context,
}) => {
  await context.setOffline(true);
  await app.open(loneCopy());
  await app.slide({ gamma: 7 });
  await app.expectVerdict("1 + 2");
  await app.load(...VILLAGE);
  await app.expectCase((source) => source.sensors.length, 2);
  await app.press("Share");
  const [ranking, file] = [await app.ranking(), await app.download("Case (JSON)")];
  const hosted = await (await newApp()).open(new URL(app.page.url()).hash);
  expect(await hosted.ranking()).toEqual(ranking);
  await hosted.press("New");
  await hosted.load(["case.json", file]);
  expect(await hosted.ranking()).toEqual(ranking);
});

/** Turns a copy of the site into a later release: other scripts and another page, with the old scripts gone. */
function release(folder) {
  // The scripts import one another by their hashed names, so they all change together.
  const scripts = readdirSync(join(folder, "assets")).filter((name) => name.endsWith(".js"));
  const rewrite = (path, change) => writeFileSync(join(folder, path), change(readText(join(folder, path))));
  const renamed = (text) => scripts.reduce((changed, name) => changed.replaceAll(name, `next-${name}`), text);
  for (const name of scripts) {
    renameSync(join(folder, "assets", name), join(folder, "assets", renamed(name)));
    rewrite(`assets/${renamed(name)}`, renamed);
  }
  const entry = /assets\/index-[^"]*\.js/.exec(readText(join(folder, "index.html")))[0];
  rewrite(renamed(entry), (code) => `${code};document.body.dataset.release="next"`);
  rewrite("index.html", renamed);
  const hash = createHash("sha256")
    .update(readText(join(folder, "index.html")))
    .digest("base64");
  rewrite("sw.js", (code) => renamed(code).replace(/sha256-[^"]+/, `sha256-${hash}`));
}

function storedFiles(app) {
  return app.page.evaluate(async () => {
    const stored = await Promise.all((await caches.keys()).map(async (name) => (await caches.open(name)).keys()));
    return stored.flatMap((requests) => requests.map(({ url }) => url)).toSorted();
  });
}

/** Drops the stored files whose names end so. */
function evict(app, ending) {
  return app.page.evaluate(async (dropped) => {
    const cache = await caches.open((await caches.keys())[0]);
    for (const request of await cache.keys()) if (request.url.endsWith(dropped)) await cache.delete(request);
  }, ending);
}

test.describe("with the service worker", () => {
  test.use({ serviceWorkers: "allow" });

  test("the site works offline after one visit, and takes up a new release whole", async ({ app }) => {
    const folder = scratchFolder();
    cpSync(join(root, "dist"), folder, { recursive: true });
    let server = await serve(folder);
    const storedReleases = () =>
      app.page.evaluate(async () => {
        const { active, installing, waiting } = await navigator.serviceWorker.ready;
        return active.state === "activated" && !installing && !waiting ? (await caches.keys()).length : 0;
      });
    await app.open(server.url);
    await expect.poll(storedReleases).toBe(1);
    server.close();
    await app.page.reload();
    await app.settled();
    await app.load(...VILLAGE);
    await expect(app.page.locator('[data-node="Green"][data-probability]')).toBeAttached();

    release(folder);
    server = await serve(folder, new URL(server.url).port);
    for (const isOnline of [true, false]) {
      await app.page.goto("about:blank");
      await app.open(`${server.url}#lesson=6`);
      await expect(app.page.locator("body")).toHaveAttribute("data-release", "next");
      if (isOnline) await expect.poll(storedReleases).toBe(2);
      server.close();
    }
  });

  test("a cache that is empty or partial is refilled online, and is not served offline", async ({ app }) => {
    const server = await serve();
    await app.open(server.url);
    await app.page.evaluate(() => navigator.serviceWorker.ready);
    await expect.poll(() => app.page.evaluate(() => navigator.serviceWorker.controller?.state)).toBe("activated");
    const whole = await storedFiles(app);
    for (const ending of ["", ".wasm"]) {
      await evict(app, ending);
      // A page that arrives slowly counts as no connection, so the refill may wait for the next visit.
      await expect(async () => {
        await app.page.reload();
        await expect.poll(() => storedFiles(app), { timeout: 10_000 }).toEqual(whole);
      }).toPass();
    }
    await app.settled();
    server.close();
    await app.page.reload();
    await app.settled();
    await evict(app, ".wasm");
    await expect(app.page.reload()).rejects.toThrow("net::ERR");
  });

  test("a failed install leaves nothing, and the release kept before a new one is whole", async ({ app }) => {
    const folder = scratchFolder();
    cpSync(join(root, "dist"), folder, { recursive: true });
    const server = await serve(folder);
    const update = () =>
      app.page.evaluate(async () => {
        const registration = await navigator.serviceWorker.ready;
        await registration.update();
        const worker = registration.installing ?? registration.waiting ?? registration.active;
        while (!["activated", "redundant"].includes(worker.state))
          await new Promise((resolve) => worker.addEventListener("statechange", resolve, { once: true }));
      });
    const names = () => app.page.evaluate(() => caches.keys());
    await app.open(server.url);
    await update();
    const [first] = await names();

    const worker = readText(join(folder, "sw.js"));
    writeFileSync(join(folder, "sw.js"), worker.replace(/sha256-[^"]+/, `sha256-${"A".repeat(43)}=`));
    await update();
    await expect.poll(names).toEqual([first]);

    await app.page.evaluate(async (name) => {
      await caches.open(`${name} empty`);
      const partial = await caches.open(`${name} partial`);
      for (const path of ["index.html", "files.json"]) await partial.put(path, await caches.match(path));
    }, first);
    release(folder);
    await expect(async () => {
      await update();
      expect(await names()).toEqual([first, expect.stringMatching(/=$/)]);
    }).toPass();
    server.close();
  });
});

test("a browser that lacks wasm SIMD is told so", async ({ app }) => {
  await app.page.addInitScript(() => (WebAssembly.validate = () => false));
  await app.page.goto(app.site);
  await expect(app.page.getByRole("alert")).toContainText("lacks WebAssembly SIMD");
});

test("Firefox loads, slides, links and imports, with Chromium's numbers", async ({ app, site }) => {
  // The test's server, as a proxy that passes nothing on, keeps Firefox from calling home. Loopback addresses bypass it.
  const port = Number(new URL(site).port);
  const extraPrefsFirefox = {
    "network.proxy.type": 1,
    "network.proxy.http": "127.0.0.1",
    "network.proxy.http_port": port,
    "network.proxy.ssl": "127.0.0.1",
    "network.proxy.ssl_port": port,
  };
  const firefox = await launch({
    browser: "firefox",
    executablePath: findBrowser("firefox"),
    extraPrefsFirefox,
  });
  try {
    const page = await firefox.newPage();
    const read = (selector) =>
      page.$eval(`body[data-status=settled] ${selector}`, (element) => ({ ...element.dataset })).catch(() => ({}));
    for (const address of [site, loneCopy()]) {
      await page.goto(`${address}#example=four-nodes`);
      await expect.poll(() => read(".sentence")).toMatchObject({ verdict: "2" });
      await page.$eval("[name=gamma]", (slider) => {
        slider.value = 7;
        slider.dispatchEvent(new Event("input", { bubbles: true }));
      });
      await expect.poll(() => read(".sentence")).toMatchObject({ verdict: "1 + 2" });
      await (await page.$("input[type=file]")).uploadFile(...VILLAGE);
      await expect.poll(() => read('[data-node="Green"]')).toHaveProperty("probability");
      await expect(async () => {
        await app.open(await page.evaluate(() => location.hash));
        expect(Object.fromEntries(await app.ranking()).Green).toBe(
          Number((await read('[data-node="Green"]')).probability),
        );
      }).toPass({ timeout: 30_000 });
    }
    await app.open("#lesson=7");
    await page.goto(app.page.url());
    await expect.poll(() => read(".sentence")).toMatchObject({ verdict: "1" });
  } finally {
    await firefox.close();
  }
});
