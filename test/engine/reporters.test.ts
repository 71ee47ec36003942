import { symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { githubReporter } from "../../src/engine/report/reporters/github.js";
import { sarifReporter } from "../../src/engine/report/reporters/sarif.js";
import { textReporter } from "../../src/engine/report/reporters/text.js";
import { project } from "../support/project.js";

const display = { verbose: false, diff: false, colour: { stdout: false, stderr: false } };
const reportOn = (files, more) => ({ command: "clean", mode: "check", verb: "cleaned", notes: [], files, ...more });
const show = async (reporter, report, more) => (await reporter(report, { ...display, ...more })).stdout;
const sarifOf = async (report, more) => JSON.parse(await show(sarifReporter, report, more)).runs[0];
const changed = (path, notes = []) => ({
  path,
  status: "changed",
  notes,
  change: { before: "a\nbcd\n", after: "a\n" },
});
const times = (length, make) => Array.from({ length }, (_, index) => make(index));

describe("on a run with a note of each level, from a subfolder", () => {
  const noisy = `export default { checkSyntax: false, run({ text, edit, report }) {
    if (text.includes("bad")) return report("Bad", { at: 2, level: "error", hint: "Mend it." });
    edit.insert(3, "//\\n");
    report("50%\\n::error::\\x1b[2J", { at: 3, level: "warning", rule: "odd" });
    report("Small", { level: "detail" });
  } };`;
  const run = (reporter) => {
    const files = project({ ".git/HEAD": "", "p/t.mjs": noisy, "p/s/a, b.js": "a;\nb;\n", "c.js": "  bad" });
    symlinkSync("../../c.js", files.path("p/s/link.js"));
    return files.codemod(["run", "t.mjs", "s", "--check", "--reporter", reporter], { cwd: "p" }).stdout;
  };

  test("github gives real paths from the root of the repository", () => {
    expect(run("github").split("\n")).toEqual([
      "::error file=p/s/a%2C b.js,line=2,col=1,title=codemod run (would-change)::p/s/a, b.js:2:1: This file would be changed",
      "::warning file=p/s/a%2C b.js,line=2,col=1,title=codemod run (odd)::p/s/a, b.js:2:1: 50%25%0A::error::\\u001b[2J",
      "::notice file=p/s/a%2C b.js,title=codemod run::p/s/a, b.js: Small",
      "::error file=c.js,line=1,col=3,title=codemod run::c.js:1:3: Bad%0AMend it.",
      "1 file would be changed, 1 failed",
      "",
    ]);
  });

  test("sarif has the fields that GitHub requires", () => {
    const [{ results, tool }] = JSON.parse(run("sarif")).runs;
    const rows = results.map(({ ruleId, level, locations: [{ physicalLocation: place }] }) => {
      const { startLine, startColumn, endLine, endColumn } = place.region;
      return `${ruleId} ${level} ${place.artifactLocation.uri} ${startLine}:${startColumn}-${endLine}:${endColumn}`;
    });
    expect(rows).toEqual([
      "run/would-change error p/s/a%2C%20b.js 2:1-2:3",
      "run/odd warning p/s/a%2C%20b.js 2:1-2:3",
      "run/detail note p/s/a%2C%20b.js 1:1-1:3",
      "run/error error c.js 1:3-1:3",
    ]);
    const words = { text: expect.stringMatching(/\w/) };
    const rule = (id) => ({ id: `run/${id}`, shortDescription: words, fullDescription: words, help: words });
    expect(tool.driver.rules).toEqual(["detail", "error", "odd", "would-change"].map(rule));
  });
});

test("GitHub's log, which shows only messages, names each of 15 files", async () => {
  const paths = times(15, (index) => `p${index}/package.json`);
  const report = reportOn(
    paths.map((path) => changed(path)),
    { detail: "in ##[error]" },
  );
  const log = (await show(githubReporter, report)).replace(/^::.*?::/gm, "");
  expect(log.split("\n")).toEqual([
    ...paths.map((path) => `${path}:2:1: This file would be cleaned`),
    "GitHub annotates only the first 10 findings of each level. This log has them all.",
    "15 files would be cleaned (in ## [error])",
    "",
  ]);
});

test.each([
  ["Remove scripts ({})", "Remove scripts ({{}})"],
  ["Remove a[0] ([])", "Remove a[0] ([])"],
  ["Remove \\[a](b) {0}", "Remove \\\\\\[a\\](b) {{0}}"],
  ["", "(no message)"],
])("in SARIF, %j stays text", async (message, text) => {
  const { results } = await sarifOf(reportOn([changed("a.json", [{ level: "info", message }])]));
  expect(results[1].message).toEqual({ text });
});

describe("with 13 kept values in each of 2,000 projects", () => {
  const kept = times(13, () => ({ level: "info", rule: "kept-empty", message: "Kept" }));
  const files = times(2000, (index) => ({ path: `p${index}/tsconfig.json`, status: "unchanged", notes: kept }));
  const failing = reportOn([...files, changed("z.json")]);

  test("a check that passes is one line, and has no results", async () => {
    for (const reporter of [textReporter, githubReporter]) {
      expect(await show(reporter, reportOn(files))).toBe("0 files would be cleaned, 2000 unchanged\n");
    }
    expect((await sarifOf(reportOn(files))).results).toEqual([]);
  });

  test("one that fails has only what must be mended", async () => {
    expect((await sarifOf(failing)).results).toMatchObject([{ ruleId: "clean/would-change" }]);
  });

  test("--verbose keeps to GitHub's limit, with the errors first, and says so", async () => {
    const { results, invocations } = await sarifOf(failing, { verbose: true });
    expect([results.length, results[0].level]).toEqual([25_000, "error"]);
    expect(invocations[0].toolExecutionNotifications[0].message.text).toMatch(/^1001 of the least severe results/);
  });
});

test("a check that passes still shows warnings, and what a user's transform reports", async () => {
  const notes = ["info", "warning"].map((level) => ({ level, message: level }));
  const report = reportOn([{ path: "a", status: "unchanged", notes }]);
  expect(await textReporter(report, display)).toEqual({
    stdout: "0 files would be cleaned, 1 unchanged\n",
    stderr: "a: warning: warning\n",
  });
  expect(await show(textReporter, { ...report, command: "run" })).toContain("a: info\n");
});

test("created, moved and removed files are always named, and a move is annotated where the file is", async () => {
  const files = [
    changed("edited.ts"),
    { path: "gone.ts", status: "removed", notes: [], change: { before: "a", after: "" } },
    { path: "new.ts", status: "created", notes: [], change: { before: "", after: "a" } },
    { path: "to.ts", from: "from.ts", status: "changed", notes: [], change: { before: "a", after: "a" } },
  ];
  const report = reportOn(files, { command: "run", verb: "changed" });
  expect(await show(textReporter, { ...report, mode: "write" })).toMatch(
    /^gone\.ts: removed\nnew\.ts: created\nto\.ts: moved from from\.ts\n4 files/,
  );
  expect(await show(githubReporter, report)).toMatch(/file=from\.ts,title.*: This file would be moved to to\.ts\n/);
});
