import { defineConfig } from "@playwright/test";
import { findBrowser } from "./scripts/setup/browsers.mjs";

export default defineConfig({
  testDir: "tests/browser",
  fullyParallel: true,
  workers: 2,
  forbidOnly: Boolean(process.env.CI),
  timeout: 120_000,
  expect: { timeout: 30_000 },
  reporter: "list",
  use: {
    viewport: { width: 1366, height: 768 },
    actionTimeout: 30_000,
    serviceWorkers: "block",
    launchOptions: { executablePath: findBrowser("chromium") },
  },
});
