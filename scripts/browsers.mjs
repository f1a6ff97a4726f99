// Finds the browsers that the tests and the benchmark drive, and installs Debian's where there are none.

import { existsSync } from "node:fs";
import { aptInstall, findOnPath } from "./shell.mjs";

const BROWSERS = {
  chromium: {
    commands: ["chromium", "chromium-browser", "google-chrome"],
    onMac: "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    packages: ["chromium", "fonts-dejavu-core"],
  },
  firefox: {
    commands: ["firefox-esr", "firefox"],
    onMac: "/Applications/Firefox.app/Contents/MacOS/firefox",
    packages: ["firefox-esr"],
  },
};

/** The variables CHROMIUM and FIREFOX can name a browser that is elsewhere. */
export function findBrowser(name) {
  const { commands, onMac, packages } = BROWSERS[name];
  const find = () => process.env[name.toUpperCase()] ?? findOnPath(commands) ?? [onMac].find(existsSync);
  if (!find()) aptInstall(packages, `The browser tests need ${name}.`);
  return find();
}
