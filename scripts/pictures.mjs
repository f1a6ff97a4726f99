// Remakes the pictures in the README and the guide, from the built page. They look best with the Inter font installed.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "@playwright/test";
import { root, serve } from "../tests/support.js";
import { findBrowser } from "./setup/browsers.mjs";

const SIZE = { width: 1366, height: 768 };
const MOST_BYTES = 1_000_000;

/** A RIFF chunk. */
function chunk(name, ...parts) {
  const body = Buffer.concat(parts);
  return Buffer.concat([Buffer.from(name), littleEndian(4, body.length), body, Buffer.alloc(body.length % 2)]);
}

function littleEndian(bytes, ...numbers) {
  const buffer = Buffer.alloc(bytes * numbers.length);
  numbers.forEach((number, at) => buffer.writeUIntLE(number, bytes * at, bytes));
  return buffer;
}

/** Joins lossy WebP pictures into one that loops. Each frame is a picture and its milliseconds. */
function animation(frames) {
  const extent = [SIZE.width - 1, SIZE.height - 1];
  const [isAnimated, replacesLast] = [littleEndian(4, 2), littleEndian(1, 2)];
  return chunk(
    "RIFF",
    Buffer.from("WEBP"),
    chunk("VP8X", isAnimated, littleEndian(3, ...extent)),
    chunk("ANIM", Buffer.alloc(6)),
    ...frames.map(([picture, ms]) =>
      chunk("ANMF", littleEndian(3, 0, 0, ...extent, ms), replacesLast, picture.subarray(picture.indexOf("VP8 "))),
    ),
  );
}

const server = await serve();
const browser = await chromium.launch({ executablePath: findBrowser("chromium") });

async function visit(fragment) {
  const page = await browser.newPage({ viewport: SIZE, serviceWorkers: "block" });
  page.setDefaultTimeout(120_000);
  const tools = await page.context().newCDPSession(page);
  await page.goto(server.url + fragment);
  const settled = () => page.waitForSelector("body[data-status=settled]");
  await settled();
  return {
    page,
    settled,
    press: (name) => page.getByRole("button", { name, exact: true }).click(),
    async capture(quality) {
      await settled();
      await page.mouse.move(0, 0);
      await page.waitForTimeout(400);
      return Buffer.from((await tools.send("Page.captureScreenshot", { format: "webp", quality })).data, "base64");
    },
  };
}

/** γ passes λ, and one source gives way to two. */
async function explorer() {
  const { page, press, capture } = await visit("");
  await page.locator('[data-node="1"] button').click();
  await press("Phase diagram");
  await page.waitForSelector('.figure[data-filled="1"]');
  const frames = [];
  const gammas = [2, 2.6, 3.2, 3.8, 4.4, 5, 5.6, 6.2, 7];
  for (const gamma of gammas) {
    await page.locator("[name=gamma]").fill(String(gamma));
    await page.locator("[name=gamma]").blur();
    frames.push([await capture(72), gamma === gammas[0] || gamma === gammas.at(-1) ? 1500 : 300]);
  }
  return animation(frames);
}

async function lesson() {
  const { page, capture } = await visit("#lesson=9");
  await page.waitForSelector(".panel svg");
  return capture(88);
}

async function incident() {
  const { page, press, settled, capture } = await visit("#example=net3-incident");
  await press("End the tour");
  await press("Source");
  const source = await capture(88);
  await press("Samples");
  for (let taken = 0; taken < 3; taken++) {
    await page.locator(".samples").getByRole("button", { name: "Simulate" }).first().click();
    await page.waitForSelector(`.strip .grab >> nth=${taken}`);
    await settled();
  }
  await press("Spread");
  await page.waitForSelector(".tolls");
  return { source, spread: await capture(88) };
}

try {
  const pictures = { explorer: await explorer(), lesson: await lesson(), ...(await incident()) };
  const bytes = Object.values(pictures).reduce((sum, picture) => sum + picture.length, 0);
  if (bytes > MOST_BYTES) throw new Error(`The pictures take ${bytes} bytes, and ${MOST_BYTES} is the most.`);
  for (const [name, picture] of Object.entries(pictures))
    writeFileSync(join(root, "docs", "pictures", `${name}.webp`), picture);
  console.log(`Wrote ${Object.keys(pictures).length} pictures to docs/pictures, ${Math.round(bytes / 1000)} kB.`);
} finally {
  await browser.close();
  server.close();
}
