import { chmodSync, linkSync, readdirSync, symlinkSync, truncateSync, utimesSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { cli, createProject, project } from "../support/project.js";
import { replacer, replacing, start } from "./support.js";

const program = `#!/usr/bin/env node\nclass Cart { add() { return "old"; } }\n${"// filler\n".repeat(300)}`;
const manifest = `{ "keywords": [], "description": "${"filler ".repeat(400)}" }\n`;

/** Each editing command, with three files that it changes, and what must be run first for that. */
const commands = [
  { name: "run", args: ["run", "t.mjs", "s"], file: "main.js", text: program },
  { name: "trace", args: ["trace", "s"], file: "main.js", text: program },
  { name: "untrace", args: ["untrace", "s"], file: "main.js", text: program, first: ["trace", "s"] },
  { name: "hooks", args: ["hooks", "s"], file: "main.js", text: program },
  { name: "clean", args: ["clean", "s"], file: "package.json", text: manifest },
];

/** A module to preload, which runs `action` just before the command starts on the draft of the file in s/b. */
const midway = (action) => `
  const fs = require("node:fs");
  const { accessSync, writeFileSync } = fs;
  fs.accessSync = (path, mode) => {
    if (/s.b.[\\w.]+$/.test(path)) { ${action} }
    return accessSync(path, mode);
  };
  require("node:module").syncBuiltinESMExports();`;

describe.each(commands)("$name", ({ args, file, text, first }) => {
  const names = ["a", "b", "c"].map((folder) => `s/${folder}/${file}`);
  const b = names[1];
  let initial;
  let wanted;

  beforeAll(() => {
    const sources = Object.fromEntries(names.map((name) => [name, text]));
    const undisturbed = createProject({ "package.json": "{}", "t.mjs": replacer, ...sources });
    if (first) undisturbed.codemod(first);
    const entries = Object.entries(undisturbed.snapshot()).filter(([, content]) => content !== null);
    initial = Object.fromEntries(entries.map(([name, content]) => [name, Buffer.from(content, "latin1")]));
    expect(undisturbed.codemod(args).status).toBe(0);
    wanted = names.map(undisturbed.read);
    return undisturbed.remove;
  });

  function prepare() {
    const files = project(initial);
    const before = names.map(files.read);
    const stateOf = (name, index) =>
      ({ [before[index]]: "old", [wanted[index]]: "new" })[files.read(name)] ?? files.read(name);
    return {
      ...files,
      states: () => names.map(stateOf).join(" "),
      drafts: () => readdirSync(files.root, { recursive: true }).filter((name) => name.endsWith("-tmp")),
      disturbed(action) {
        files.write({ "fault.cjs": midway(action) });
        return files.node(["--require", "./fault.cjs", cli, ...args]);
      },
    };
  }

  test("a write that is cut short", () => {
    const files = prepare();
    const { status, stderr } = files.run("sh", ["-c", 'ulimit -f 2; exec "$@"', "sh", process.execPath, cli, ...args]);
    expect(stderr).toMatch(/^\S+: error: Cannot write the file: file too large \(EFBIG\)\n/);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect([status, files.states(), files.drafts()]).toEqual([2, "old old old", []]);
  });

  test("a read-only file, also for root", () => {
    const files = prepare();
    chmodSync(files.path(b), 0o444);
    const stderr = `${b}: error: Cannot write the file: it is read-only\n  Make it writable, or leave it out.\n`;
    expect(files.codemod(args)).toMatchObject({ status: 2, stderr });
    expect(files.states()).toBe("new old new");
  });

  test("a read-only folder", () => {
    const files = prepare();
    files.run("chmod", ["-R", "a+rwX", "."]);
    chmodSync(files.path("s/b"), 0o555);
    // Permissions do not bind root, so a test that runs as root goes on as nobody.
    const result = files.disturbed("if (process.getuid() === 0) process.setuid(65534);");
    chmodSync(files.path("s/b"), 0o755);
    expect(result).toMatchObject({
      status: 2,
      stderr: `${b}: error: Cannot write the file: permission denied (EACCES)\n`,
    });
    expect(files.states()).toBe("new old new");
  });

  test("an editor that saves meanwhile", () => {
    const files = prepare();
    const { status, stderr } = files.disturbed('writeFileSync(path, "mine");');
    expect(stderr).toMatch(/^s.b\S+ error: The file was changed by another program.*\n {2}Run the command again\.\n$/);
    expect([status, files.states(), files.drafts()]).toEqual([2, "new mine new", []]);
  });

  test("Ctrl-C midway", () => {
    const files = prepare();
    const slowly = "Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);";
    expect(files.disturbed(`process.kill(process.pid, "SIGINT"); ${slowly}`)).toMatchObject({
      status: 130,
      stderr: "error: Interrupted with 1 file left as before\n  Run the command again to finish.\n",
    });
    expect([files.states(), files.drafts()]).toEqual(["new new old", []]);
  });

  test("a kill in the middle of a write, and the run after it", () => {
    const files = prepare();
    const kill = `fs.writeFileSync = (draft, bytes) => {
        writeFileSync(draft, bytes.subarray(0, 9));
        process.kill(process.pid, "SIGKILL");
      };
      require("node:module").syncBuiltinESMExports();`;
    expect([files.disturbed(kill).signal, files.states(), files.drafts().length]).toEqual([
      "SIGKILL",
      "new old old",
      1,
    ]);
    utimesSync(files.path(files.drafts()[0]), 0, 0);
    expect([files.codemod(args).status, files.states(), files.drafts()]).toEqual([0, "new new new", []]);
  });

  test("a second run that overtakes the first", () => {
    const files = prepare();
    const result = files.disturbed(
      'require("node:child_process").execFileSync(process.execPath, process.argv.slice(1));',
    );
    expect([result.status, result.stderr, files.states(), files.drafts()]).toEqual([0, "", "new new new", []]);
  });

  test("hard links and a loop of symbolic links", () => {
    const files = prepare();
    const before = files.read(b);
    linkSync(files.path(b), files.path("store"));
    files.write({ "s/d/keep": "" });
    symlinkSync(file, files.path(`s/d/${file}`));
    symlinkSync("..", files.path("s/d/up"));
    expect(files.codemod(args)).toMatchObject({
      status: 2,
      stderr:
        `${b}: warning: The file had other hard links, which keep the old text\n` +
        `s/d/${file}: error: Cannot read the file: its symbolic links form a loop (ELOOP)\n`,
    });
    expect([files.states(), files.read("store")]).toEqual(["new new new", before]);
  });

  test("a closed output pipe", async () => {
    const files = prepare();
    const { child, ended } = start(files.root, [...args, "--verbose"]);
    child.stdout.destroy();
    expect(await ended).toMatchObject({ status: 0, stderr: "" });
    expect(files.states()).toBe("new new new");
  });

  test("a file past the size limit", () => {
    const files = prepare();
    truncateSync(files.path(b), 2 ** 30);
    expect(files.node(["--max-old-space-size=512", cli, ...args])).toMatchObject({
      status: 2,
      stderr: `${b}: error: The file is larger than the limit of 64 MB\n`,
    });
    expect(files.read(names[2])).toBe(wanted[2]);
  });
});

test.each([
  ["nested too deeply to be parsed", `class A { m() { return ${"[".repeat(100_000)} } }`],
  ["larger than the limit of 16 MB for source code", `class A { m() {} }${"a;".repeat(2 ** 23)}`],
])("source that is %s is refused under a 512 MB heap", (reason, text) => {
  const files = project({ "package.json": "{}", "a.js": text, "t.mjs": "export default ({ sourceFile }) => {}" });
  for (const args of [["trace"], ["hooks"], ["run", "t.mjs"]]) {
    const result = files.node(["--max-old-space-size=512", cli, ...args, "a.js"]);
    expect(result).toMatchObject({ status: 2, stderr: `a.js: error: The file is ${reason}\n` });
  }
});

test("of runs that race with different edits, none loses its edit in silence", async () => {
  const names = Array.from({ length: 150 }, (_, index) => `s/${index}.js`);
  const appending = `import { existsSync, writeFileSync } from "node:fs";
    export default { checkSyntax: false, run({ path, text, edit, options }) {
      edit.insert(text.length, options.mark);
      if (!path.endsWith("99.js")) return;
      writeFileSync(options.mark, "");
      while (!existsSync("a") || !existsSync("b"));
    } };`;
  const files = project({ "t.mjs": appending, ...Object.fromEntries(names.map((name) => [name, ""])) });
  const runs = ["a", "b"].map(
    (mark) => start(files.root, ["run", "t.mjs", "s", "--option", `mark=${mark}`, "--reporter", "json"]).ended,
  );
  const [a, b] = (await Promise.all(runs)).map(({ stdout }) => JSON.parse(stdout).files);
  const claimed = a.map(
    ({ status }, index) => (status === "changed" ? "a" : "") + (b[index].status === "changed" ? "b" : ""),
  );
  expect(a.map(({ path }) => files.read(path))).toEqual(claimed);
  expect(readdirSync(files.path("s"))).toHaveLength(names.length);
});

test("Ctrl-C ends a transform that never returns", async () => {
  const files = project({
    "t.mjs": 'import fs from "node:fs"; export default () => { fs.writeSync(1, "in"); for (;;); }',
    "a.js": "",
  });
  const { child, ended } = start(files.root, ["run", "t.mjs", "a.js"]);
  child.stdout.once("data", () => child.kill("SIGINT"));
  expect((await ended).signal).toBe("SIGINT");
});

test("a named pipe is refused and not waited for", () => {
  const files = replacing({});
  files.run("mkfifo", ["a.js"]);
  expect(files.replace(["a.js"]).stderr).toBe("a.js: error: Cannot read the file: it is not a regular file\n");
});

test("a run that parses nothing loads neither ts-morph nor yargs", () => {
  const guard = `const fs = require("node:fs");
    require("node:module").register("data:text/javascript," + encodeURIComponent(
      "export const resolve = (name, context, next) => /^(yargs|ts-morph)/.test(name) ? Promise.reject(name) : next(name)"));
    process.on("exit", () => Object.keys(require.cache).some((path) => path.includes("ts-morph")) && fs.writeSync(2, "loaded"));`;
  const files = project({ "guard.cjs": guard, "package.json": "{}", "src/a.ts": "export class A { m() {} }" });
  const run = (...args) => files.node(["--no-deprecation", "--require", "./guard.cjs", cli, ...args, "--check"]).stderr;
  expect([run("untrace"), run("clean"), run("trace", "src")]).toEqual(["", "", "loaded"]);
});

test("Ctrl-C before the first write leaves every file as it was", () => {
  const interrupt = `const fs = require("node:fs");
    const { readFileSync } = fs;
    fs.readFileSync = (path, options) => {
      if (String(path).endsWith("b.json")) process.kill(process.pid, "SIGINT");
      return readFileSync(path, options);
    };
    require("node:module").syncBuiltinESMExports();`;
  const files = project({ "fault.cjs": interrupt, "a.json": '{ "a": null }', "b.json": '{ "b": null }' });
  const before = files.snapshot();
  expect(files.node(["--require", "./fault.cjs", cli, "clean", "a.json", "b.json"])).toMatchObject({
    status: 130,
    stdout: "",
    stderr: "error: Interrupted. No file was written\n",
  });
  expect(files.snapshot()).toEqual(before);
});
