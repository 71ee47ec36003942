import { statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { cli, createProject } from "../support/project.js";
import { writeBigTrace } from "../view/big-trace.js";
import { browserPath, launchBrowser } from "../view/browser.js";
import { median } from "./measure.js";

// On Linux, maxRSS starts from the parent's, so the kernel's own mark is read where there is one.
const REPORT_PEAK = `const fs = require("node:fs");
process.on("exit", () => {
  const status = fs.existsSync("/proc/self/status") ? fs.readFileSync("/proc/self/status", "utf8") : "";
  fs.writeFileSync("peak", /VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? String(process.resourceUsage().maxRSS));
});`;

/**
 * Measures `codemod view`: the summary of a million events and of a tenth of that, the default tree of a suite with
 * as many events, and the page of 100,000 calls.
 * Times are medians, and memory is the highest of the runs. `page.browser` is null on a machine with no Chromium.
 */
export async function benchView({ runs = 3 } = {}) {
  const project = createProject({ "peak.cjs": REPORT_PEAK });
  const megabytes = (name) => statSync(project.path(name)).size / 1e6;
  const measure = (...args) => {
    const results = Array.from({ length: runs }, () => {
      const began = performance.now();
      const { status, stderr } = project.node(["--require", "./peak.cjs", cli, "view", ...args]);
      if (status !== 0 || stderr) throw new Error(`codemod view ${args.join(" ")} failed:\n${stderr}`);
      return { seconds: (performance.now() - began) / 1000, peak: (Number(project.read("peak")) * 1024) / 1e6 };
    });
    return { seconds: median(results.map((run) => run.seconds)), peakMB: Math.max(...results.map((run) => run.peak)) };
  };
  const summaryOf = (events) => {
    writeBigTrace(project.path("t.ndjson"), events / 20);
    return { events, fileMB: megabytes("t.ndjson"), ...measure("t.ndjson", "--format", "summary") };
  };
  try {
    const summary = { ...summaryOf(1_000_000), limitMB: 200 };
    const summaryOfTenth = summaryOf(100_000);
    writeBigTrace(project.path("t.ndjson"), 50_000, true);
    const suite = { tests: 50_000, fileMB: megabytes("t.ndjson"), ...measure("t.ndjson") };
    writeBigTrace(project.path("t.ndjson"), 10_000);
    const made = { calls: 100_000, ...measure("t.ndjson", "--out", "t.html"), fileMB: megabytes("t.html") };
    const browser = browserPath ? await measurePage(project.path("t.html"), runs) : null;
    return { summary, summaryOfTenth, suite, page: { ...made, browser } };
  } finally {
    project.remove();
  }
}

/** Milliseconds until the page is drawn: after it is opened, after a first and a later search, and after a zoom. */
async function measurePage(path, runs) {
  const browser = await launchBrowser();
  try {
    const results = [];
    for (let run = 0; run < runs; run++) {
      const page = await browser.newPage({ offline: true });
      await page.goto(pathToFileURL(path).href);
      await page.waitForSelector(".row");
      const openMs = await page.evaluate("performance.now()");
      const timed = (action) =>
        page.evaluate(`(async () => {
          const drawn = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
          await drawn();
          const began = performance.now();
          ${action};
          await drawn();
          return performance.now() - began;
        })()`);
      const search = (text) =>
        timed(`Object.assign(document.querySelector("input"), { value: "${text}" }).dispatchEvent(new Event("input"))`);
      const zoomMs = await timed('document.dispatchEvent(new KeyboardEvent("keydown", { key: "w" }))');
      results.push({ openMs, zoomMs, firstSearchMs: await search("order-7"), searchMs: await search("order-76") });
      await page.close();
    }
    return Object.fromEntries(Object.keys(results[0]).map((key) => [key, median(results.map((run) => run[key]))]));
  } finally {
    await browser.close();
  }
}
