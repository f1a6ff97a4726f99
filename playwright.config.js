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
  // A test of each feature has "@offline" in its title, and runs again in the one-file copy, with no network.
  projects: [{ name: "site" }, { name: "one file", grep: /@offline/, use: { isOneFile: true, offline: true } }],
  use: {
    viewport: { width: 1366, height: 768 },
    actionTimeout: 30_000,
    serviceWorkers: "block",
    launchOptions: { executablePath: findBrowser("chromium") },
  },
});
