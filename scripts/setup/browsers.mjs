// Finds the browsers that the tests and the benchmark drive, and installs Debian's where there are none.

import { existsSync } from "node:fs";
import { findOnPath } from "../shell.mjs";
import { aptInstall } from "./packages.mjs";

const BROWSERS = {
  chromium: {
    // The headless shell opens a tab in a fraction of the time.
    commands: ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"],
    elsewhere: [
      "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
      `${process.env.ProgramFiles}\\Google\\Chrome\\Application\\chrome.exe`,
    ],
    packages: ["chromium-headless-shell", "fonts-dejavu-core"],
  },
  firefox: {
    commands: ["firefox-esr", "firefox"],
    elsewhere: [
      "/Applications/Firefox.app/Contents/MacOS/firefox",
      `${process.env.ProgramFiles}\\Mozilla Firefox\\firefox.exe`,
    ],
    packages: ["firefox-esr"],
  },
};

/** The variables CHROMIUM and FIREFOX can name a browser that is elsewhere. */
export function findBrowser(name) {
  const { commands, elsewhere } = BROWSERS[name];
  return process.env[name.toUpperCase()] ?? findOnPath(commands) ?? elsewhere.find(existsSync);
}

export async function ensureBrowser(name) {
  if (!findBrowser(name)) await aptInstall(BROWSERS[name].packages, `This needs ${name}.`);
  return findBrowser(name);
}
