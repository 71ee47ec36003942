import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome.exe"];

/** The browser that CODEMOD_TEST_BROWSER names, or else the first Chromium on PATH. */
export const browserPath =
  process.env.CODEMOD_TEST_BROWSER ||
  (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)))
    .find(existsSync);

/** Starts it headless, with its own traffic turned off. */
export function launchBrowser() {
  if (!browserPath) throw new Error("No Chromium is on PATH, and CODEMOD_TEST_BROWSER names none");
  const off = ["gpu", "quic", "background-networking", "component-update", "sync"];
  return chromium.launch({
    executablePath: browserPath,
    args: ["--no-first-run", ...off.map((feature) => `--disable-${feature}`)],
  });
}
