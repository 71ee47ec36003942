import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { cli, project, repository } from "../support/project.js";
import { replacing } from "./support.js";

const ok = (stdout, stderr = "") => ({ status: 0, signal: null, stdout, stderr });
const failure = (stderr, stdout = "") => ({ status: 2, signal: null, stdout, stderr });

describe("modes", () => {
  const sources = { "src/a.js": "one\nold\n", "src/b.js": "two\n" };

  test("writes changed files and leaves the others untouched", () => {
    const files = replacing(sources);
    const before = statSync(files.path("src/b.js"));
    expect(files.replace(["src"])).toEqual(ok("1 file changed, 1 unchanged\n"));
    expect(files.snapshot("src")).toEqual({ "a.js": "one\nnew\n", "b.js": "two\n" });
    expect(statSync(files.path("src/b.js"))).toMatchObject({ ino: before.ino, mtimeMs: before.mtimeMs });
  });

  test("--check and --dry-run write nothing", () => {
    const files = replacing(sources);
    const summary = "1 file would be changed, 1 unchanged\n";
    const diff = "--- a/src/a.js\n+++ b/src/a.js\n@@ -1,2 +1,2 @@\n one\n-old\n+new\n";
    expect(files.replace(["--check", "src"])).toEqual({ ...ok(`src/a.js: would be changed\n${summary}`), status: 1 });
    expect(files.replace(["--dry-run", "src"])).toEqual(ok(diff + summary));
    expect(files.replace(["--dry-run", "--check", "src"])).toEqual({ ...ok(diff + summary), status: 1 });
    expect(files.replace(["--check", "src/b.js"]).status).toBe(0);
    expect(files.read("src/a.js")).toBe("one\nold\n");
  });

  test("git applies the diff to the same bytes that a run writes", () => {
    const odd = { "s/a b.js": "\ufeffold\r\n\té\r\n", "s/日本.js": "old" };
    const [patched, written] = [replacing(odd), replacing(odd)];
    expect(patched.run("git", ["apply"], { input: patched.replace(["s", "--dry-run"]).stdout }).status).toBe(0);
    written.replace(["s"]);
    expect(patched.snapshot()).toEqual(written.snapshot());
  });
});

describe("arguments", () => {
  test("a repeatable flag takes one value, and paths stay text", () => {
    const files = replacing({ "1e3": "old", "0x10": "old", "-x": "old", "s/a.js": "old", "s/b.js": "old" });
    expect(files.replace(["--exclude", "a.js", "1e3", "0x10", "--verbose", "s", "--", "-x"])).toEqual(
      ok("-x: changed\n0x10: changed\n1e3: changed\ns/b.js: changed\n4 files changed\n"),
    );
  });

  test.each([
    ["gone.js", "  There is no such file or folder.\n"],
    ["*.css", ""],
    ["docs", "  This command does not pick files such as docs/a.md.\n"],
    ["*.log", "  Git ignores those that would, such as a.log. Name them by path.\n"],
  ])("%s matches nothing, which stops the run", (pattern, hint) => {
    const files = replacing({ "a.js": "old", "docs/a.md": "", "a.log": "", ".gitignore": "*.log" });
    expect(files.replace(["a.js", pattern])).toEqual(failure(`error: No files match "${pattern}"\n${hint}`));
    expect(files.read("a.js")).toBe("old");
  });

  test("an unquoted ** is noticed", () => {
    const files = replacing({ "src/a.js": "", "src/x/b.js": "", "src/y/c.js": "", "src/y/z/d.js": "" });
    expect(files.run("sh", ["-c", '"$0" "$1" run t.mjs src/**/*.js --check', process.execPath, cli]).stderr).toBe(
      "warning: If you typed src/**/*.js, the shell read ** as * and missed 2 files\n" +
        "  Quote it: codemod run t.mjs 'src/**/*.js' --check\n",
    );
  });

  test.each([
    [[], "Name a command"],
    [["rnu"], "run"],
    [["run"], "Name a transform"],
    [["run", "t.mjs"], "Name at least one file"],
    [["run", "t.mjs", ".", "--chekc"], 'Did you mean "--check"?'],
    [["run", "t.mjs", ".", "--check=yes"], "--check takes no value"],
    [["run", "t.mjs", ".", "--exclude"], "exclude"],
    [["run", "t.mjs", ".", "--no-exclude"], "--no-exclude is not a flag"],
    [["run", "t.mjs", ".", "--reporter", "xml"], '"xml"'],
    [["run", "t.mjs", "-"], "needs --stdin-filepath"],
    [["run", "t.mjs", "-", "a.js", "--stdin-filepath", "a.js"], "not both"],
  ])("%j is bad usage", (args, message) => {
    const files = replacing({ "a.js": "old" });
    const result = files.codemod(args);
    expect(result).toEqual(failure(expect.stringContaining(message)));
    expect(result.stderr).not.toMatch(/^\s+at /m);
    expect(files.read("a.js")).toBe("old");
  });

  test("--version is ours, and --help has examples", () => {
    const files = project({ "package.json": '{ "version": "9.9.9" }' });
    const { version } = JSON.parse(readFileSync(`${repository}/package.json`, "utf8"));
    expect(files.codemod(["--version"])).toEqual(ok(`${version}\n`));
    expect(files.codemod(["--help"])).toEqual(ok(expect.stringContaining("codemod run")));
    expect(files.codemod(["run", "--help"])).toEqual(ok(expect.stringMatching(/--dry-run.*Examples:/s)));
  });
});

describe("a write keeps", () => {
  test("mode and symbolic links", () => {
    const files = replacing({ "real.js": "old" });
    chmodSync(files.path("real.js"), 0o751);
    symlinkSync("real.js", files.path("link.js"));
    files.replace(["link.js"]);
    expect(lstatSync(files.path("link.js")).isSymbolicLink()).toBe(true);
    expect([files.read("real.js"), statSync(files.path("real.js")).mode & 0o777]).toEqual(["new", 0o751]);
  });

  test("encoding, BOM and line ends", () => {
    const saved = (word) => ({
      "s/bom.js": `\ufeffé ${word}\r\nb\nc`,
      "s/le.js": Buffer.from(`\ufeff日 ${word}\r\n`, "utf16le"),
      "s/be.js": Buffer.from(`\ufeff日 ${word}\r\n`, "utf16le").swap16(),
      "s/latin1.js": Buffer.from(`é ${word} ÿ`, "latin1"),
      "s/mixed.js": Buffer.concat([Buffer.from(`日 ${word}`), Buffer.of(0xe9)]),
      [`s/${"n".repeat(250)}.js`]: word,
    });
    const files = replacing(saved("old"));
    expect(files.replace(["s"])).toEqual(ok("6 files changed\n"));
    expect(files.snapshot()).toEqual(replacing(saved("new")).snapshot());
  });
});

describe("standard input", () => {
  const filter = (args, input) => replacing({}).replace(["-", "--stdin-filepath", "src/a.js", ...args], { input });

  test("goes to stdout, with the report on stderr", () => {
    expect(filter([], "\ufeffold\r\n")).toEqual(ok("\ufeffnew\r\n", "1 file changed\n"));
    expect(filter([], "same").stdout).toBe("same");
    expect(filter(["--exclude", "src"], "old").stdout).toBe("old");
  });

  test("can be checked", () => {
    expect(filter(["--check"], "old")).toEqual({
      ...ok("src/a.js: would be changed\n1 file would be changed\n"),
      status: 1,
    });
  });

  test("gives no output after an error", () => {
    expect(filter([], Buffer.of(0xff, 0xfe, 0x61))).toEqual(failure(expect.stringContaining("src/a.js: error: ")));
  });
});

describe("reporters", () => {
  const noisy = `export default ({ text, edit, report }) => {
    if (text.includes("bad")) return report("Bad", { at: 2, level: "error", hint: "Mend it." });
    report("50%\\n::error::\\x1b[2J", { at: 3, level: "warning", rule: "odd" });
    report("Small", { level: "detail" });
    edit.insert(3, "// \\x1b[2J\\n");
  };`;
  const run = (args, options) =>
    project({ ".git/HEAD": "", "p/t.mjs": noisy, "p/s/a, b.js": "a;\nb;\n", "p/s/c.js": "  bad" }).codemod(
      ["run", "t.mjs", "s", ...args],
      { cwd: "p", ...options },
    );

  test("text keeps users' text from acting on the terminal", () => {
    expect(run(["--dry-run", "--verbose"])).toEqual(
      failure(
        "s/a, b.js:2:1: warning: 50%\\n::error::\\u001b[2J\ns/c.js:1:3: error: Bad\n  Mend it.\n",
        "--- a/s/a, b.js\t\n+++ b/s/a, b.js\t\n@@ -1,2 +1,3 @@\n a;\n+// \\u001b[2J\n b;\n" +
          "s/a, b.js: Small\n1 file would be changed, 1 failed\n",
      ),
    );
  });

  test("colour yields to NO_COLOR", () => {
    expect(run([], { env: { FORCE_COLOR: "1", NO_COLOR: "" } }).stderr).toContain("\x1b[31merror\x1b[0m");
    expect(run([], { env: { FORCE_COLOR: "1" } }).stderr).not.toContain("\x1b");
  });

  test("json", () => {
    expect(JSON.parse(run(["--check", "--reporter", "json"]).stdout)).toEqual({
      version: 1,
      command: "run",
      mode: "check",
      exitCode: 2,
      summary: { changed: 1, unchanged: 0, skipped: 0, failed: 1 },
      files: [
        {
          path: "s/a, b.js",
          status: "changed",
          notes: [
            { level: "warning", message: "50%\n::error::\x1b[2J", rule: "odd", line: 2, column: 1 },
            { level: "detail", message: "Small" },
          ],
        },
        {
          path: "s/c.js",
          status: "failed",
          notes: [{ level: "error", message: "Bad", line: 1, column: 3, hint: "Mend it." }],
        },
      ],
      notes: [],
    });
  });

  test("json also carries an error that stops the run", () => {
    const { stdout, status } = run(["--reporter", "json", "--option", "x"]);
    expect([status, JSON.parse(stdout).notes]).toEqual([
      2,
      [{ level: "error", message: '--option takes key=value, not "x"' }],
    ]);
  });
});
