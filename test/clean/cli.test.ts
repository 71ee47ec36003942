import { chmodSync, lstatSync, statSync, symlinkSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { cli, project, repository } from "../support/project.js";

const manifest = '{\n  "files": [],\n  "scripts": {}\n}\n';
const data = '{"a":1,"x":null}';
const lines = (...list) => `${list.join("\n")}\n`;

test("with no argument it cleans the known kinds, and says what it kept and left", () => {
  const untouched = {
    "data.json": data,
    "package-lock.json": data,
    "node_modules/a/package.json": manifest,
    ".prettierrc": "plugins: []\n",
  };
  const folder = project({
    ...untouched,
    "package.json": manifest,
    "app/tsconfig.json": '{\n  "watchOptions": {}, // later\n  "compilerOptions": { "strict": true }\n}\n',
  });
  expect(folder.codemod(["clean"])).toMatchObject({
    status: 0,
    stderr: "",
    stdout: lines(
      ".prettierrc: Skipped: it is written in YAML",
      "app/tsconfig.json:2:23: A comment of watchOptions is left on line 2 of the result",
      "package-lock.json: Skipped: it is a lock file",
      "package.json:2:3: Kept files ([]): without it the whole folder is published",
      "  To remove it anyway: codemod clean package.json --remove files",
      "2 files cleaned (2 empty values, 1 more kept), 2 unchanged",
    ),
  });
  expect(folder.snapshot()).toMatchObject({
    ...untouched,
    "package.json": '{\n  "files": []\n}\n',
    "app/tsconfig.json": '{\n  // later\n  "compilerOptions": { "strict": true }\n}\n',
  });
  expect(folder.codemod(["clean", "--check"]).status).toBe(0);
});

test.each([
  [["."], ["package.json"]],
  [
    [".", "--profile", "generic"],
    ["package.json", "tsconfig.json"],
  ],
  [[".", "--profile", "tsconfig"], []],
  [["*"], ["data.json", "package.json"]],
  [
    ["*", "--profile", "generic"],
    ["data.json", "package.json", "tsconfig.json"],
  ],
  [["notes.txt", "package-lock.json"], ["notes.txt"]],
  [["package-lock.json", "--profile", "generic"], ["package-lock.json"]],
])("%j would change %j", (args, changed) => {
  const folder = project({
    "package.json": manifest,
    "tsconfig.json": data,
    "data.json": data,
    "package-lock.json": data,
    "notes.txt": data,
  });
  const { status, stdout } = folder.codemod(["clean", "--check", ...args]);
  expect([status, stdout.match(/^\S+(?=: would be cleaned)/gm) ?? []]).toEqual([Math.min(changed.length, 1), changed]);
});

test("the hint that it prints works in a shell, and on that file alone", () => {
  const text = `{"exports":{"./it's/*":null,"./it's/a":null}}`;
  const folder = project({ "-a b/package.json": text, "package.json": text });
  const words = /anyway: codemod (.*)/.exec(folder.codemod(["clean"]).stdout)[1];
  folder.run("sh", ["-c", `"$0" "$1" ${words}`, process.execPath, cli]);
  expect(folder.snapshot()).toMatchObject({
    "-a b/package.json": `{"exports":{"./it's/a":null}}`,
    "package.json": text,
  });
});

test("a check that fails names the values that would go, and not those that stay", () => {
  const many = JSON.stringify(Array(11).fill(null));
  const folder = project({ "package.json": manifest, "many.json": many });
  expect(folder.codemod(["clean", "--check"]).stdout).toBe(
    lines(
      "package.json: would be cleaned",
      "package.json:3:3: Remove scripts ({})",
      "1 file would be cleaned (1 empty value, 1 more kept)",
    ),
  );
  expect(folder.codemod(["clean", "--check", "many.json"]).stdout).toContain(
    lines("many.json:1:47: Remove [9] (null)", "many.json: --verbose lists more values"),
  );
});

test("a project.json is taken for Nx's only under an nx.json", () => {
  const text = '{"tags":[]}';
  const folder = project({ "content/project.json": text, "nx/nx.json": "{}", "nx/libs/a/project.json": text });
  folder.codemod(["clean"]);
  expect(folder.snapshot()).toMatchObject({ "content/project.json": text, "nx/libs/a/project.json": "{}" });
});

test.each([
  ["{ semi: false, plugins: [] }", 0],
  [`{ "semi": false, 'plugins': [] }`, 0],
  ['{ "endOfLine": lf }', 0],
  ['{ "semi": false # none\n}', 0],
  ['{ "semi": false "plugins": [] }', 2],
])("the rc file %j is told from broken JSON", (text, status) => {
  expect(project({ ".prettierrc": text }).codemod(["clean", "--check"]).status).toBe(status);
});

test("--remove says when a stored keep wins over it", () => {
  const folder = project({ "package.json": '{"scripts":{},"codemod-kit":{"clean":{"keep":["scripts"]}}}' });
  expect(folder.codemod(["clean", "--remove", "scripts"]).stdout).toContain(
    "Kept scripts ({}): keep, as a flag or a stored option, wins over remove",
  );
});

test("a mistake in a package's stored options has its place in the report", () => {
  const folder = project({ "a/package.json": '{"codemod-kit":{"clean":{"kep":[]}}}', "a/tsconfig.json": "{}" });
  const message = '"kep" is not an option that can be stored for clean';
  expect(JSON.parse(folder.codemod(["clean", "--reporter", "json"]).stdout).files).toMatchObject([
    { path: "a/package.json", notes: [{ line: 1, column: 26, message }] },
    { path: "a/tsconfig.json", notes: [{ message: `a/package.json:1:26: ${message}` }] },
  ]);
});

test.each(["--no-sparse-index", "--sparse-index"])("a sparse checkout with %s keeps what may override", (index) => {
  const folder = project({
    "cfg/tsconfig.a.json": '{"compilerOptions":{"outDir":"dist"}}',
    "cfg/tsconfig.b.json": '{"compilerOptions":{"outDir":null}}',
    "app/tsconfig.json": '{"extends":["../cfg/tsconfig.a.json","../cfg/tsconfig.b.json"]}',
  });
  const commit = "git -c user.name=test -c user.email=test@example.com commit -m All";
  folder.run("sh", ["-c", `git init && git add . && ${commit} && git sparse-checkout set --cone ${index} cfg`]);
  expect(folder.codemod(["clean"]).stdout).toContain("the configs that extend this one could not be followed");
  expect(folder.read("cfg/tsconfig.b.json")).toContain('"outDir":null');
});

test("every option works as a flag and from package.json", () => {
  const text = '{"a":"","b":null,"c":[],"d":[null],"e":null,\n"f":null // f\n}';
  const stored = { empty: "null,string", keep: ["b"], "keep-elements": true, comments: "drop", schema: "schema.json" };
  const flags = [
    "--empty",
    "null,string",
    "--keep",
    "b",
    "--keep-elements",
    "--comments",
    "drop",
    "--schema",
    "schema.json",
  ];
  for (const [args, clean] of [
    [flags, {}],
    [[], stored],
  ]) {
    const folder = project({
      "a.json": text,
      "schema.json": '{"required":["e"]}',
      "package.json": JSON.stringify({ "codemod-kit": { clean } }),
    });
    expect(folder.codemod(["clean", ...args, "a.json"]).status).toBe(0);
    expect(folder.read("a.json")).toBe('{"b":null,"c":[],"d":[null],"e":null\n}');
  }
});

test.each([
  [["--empty", "null,zero"], '"zero" is not a kind of empty value\n  Choose from null, array, object, string.'],
  [["--profile", "npm"], '"npm" is not a profile\n  Choose from package, tsconfig,'],
  [["--keep", "a["], '"a[" is not a path'],
  [["--schema", "missing.json"], "The schema missing.json was not found"],
])("%j is an error, and nothing is written", (args, message) => {
  const folder = project({ "package.json": manifest });
  expect(folder.codemod(["clean", ...args])).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect(folder.read("package.json")).toBe(manifest);
});

test("a malformed file and a duplicate key are named, and the other files go on", () => {
  const folder = project({ "a.json": "{\n  x: null\n}", "b.json": '{"a":1,"a":null}', "c.json": data });
  expect(folder.codemod(["clean", "*.json", "--profile", "generic"])).toMatchObject({
    status: 2,
    stdout: "1 file cleaned (1 empty value, 1 more kept), 1 unchanged, 1 failed\n",
    stderr: lines(
      "a.json:2:3: error: A key without quotes is JSON5, but this file is read as JSON",
      "  JSON5 is read in .json5 files, and in the configs of Babel and Renovate.",
      "b.json:1:8: warning: Duplicate key a: all its values are left alone",
    ),
  });
  expect(folder.snapshot()).toEqual({ "a.json": "{\n  x: null\n}", "b.json": '{"a":1,"a":null}', "c.json": '{"a":1}' });
});

test("a link, a mode and a BOM stay, and a clean file is not written", () => {
  const folder = project({ "real.json": `\ufeff${data}` });
  chmodSync(folder.path("real.json"), 0o640);
  symlinkSync("real.json", folder.path("c.json"));
  folder.codemod(["clean", "c.json"]);
  expect([lstatSync(folder.path("c.json")).isSymbolicLink(), folder.read("real.json")]).toEqual([
    true,
    '\ufeff{"a":1}',
  ]);
  utimesSync(folder.path("real.json"), 1, 1);
  folder.codemod(["clean", "c.json"]);
  expect(statSync(folder.path("real.json"))).toMatchObject({ mtimeMs: 1000, mode: 0o100640 });
});

test("a link of another name to a known kind of file gets that profile", () => {
  const folder = project({ "package.json": manifest });
  symlinkSync("package.json", folder.path("c.json"));
  folder.codemod(["clean", "c.json"]);
  expect(folder.read("package.json")).toBe('{\n  "files": []\n}\n');
});

test("standard input is cleaned by the profile and the bases of its path", () => {
  const folder = project({ "base.json": '{"compilerOptions":{"outDir":"a"}}' });
  const input = '{"extends":"./base","compilerOptions":{"outDir":null,"paths":{}}}';
  const { stdout } = folder.codemod(["clean", "-", "--stdin-filepath", "tsconfig.json"], { input });
  expect(stdout).toBe('{"extends":"./base","compilerOptions":{"outDir":null}}');
});

test("the default report stays short, and --verbose has the rest", () => {
  const packages = Array.from({ length: 30 }, (_, index) => [`p${index}/package.json`, manifest]);
  const folder = project({ ...Object.fromEntries(packages), "big.json": JSON.stringify(Array(1500).fill(null)) });
  const verbose = folder.codemod(["clean", ".", "big.json", "--check", "--verbose"]).stdout;
  expect([verbose.match(/Kept/g).length, verbose.match(/: Remove/g).length]).toEqual([30, 1030]);
  expect(verbose).toContain("big.json: 500 more empty values are not listed\n");
  const short = folder.codemod(["clean", ".", "big.json"]).stdout.trim().split("\n");
  expect([short.length, short.at(-1)]).toEqual([
    23,
    "31 files cleaned (1,530 empty values, 30 more kept, --verbose shows 20 more notes)",
  ]);
});

test("the command and the library clean a package.json and a tsconfig without ts-morph and ajv", () => {
  const folder = project({
    "package.json": manifest,
    "tsconfig.json": '// app\n{"compilerOptions":{"paths":{}}}',
    "loaded.cjs": 'process.on("exit", () => console.error(Object.keys(require.cache).join("\\n")));',
  });
  const library = `const { cleanJsonc } = await import("${pathToFileURL(join(repository, "dist/index.js"))}");
    cleanJsonc('// app\\n{"include":null}', { path: "tsconfig.json" });`;
  for (const args of [
    ["--input-type=module", "-e", library],
    [cli, "clean"],
  ]) {
    const { status, stderr } = folder.node(["-r", "./loaded.cjs", ...args]);
    expect([status, /jsonc-parser/.test(stderr), /ts-morph|ajv/.test(stderr)]).toEqual([0, true, false]);
  }
});

test.each([
  ["jest.config.json", '{"transform":{},"testPathIgnorePatterns":[]}'],
  [".stylelintrc.json", '{"rules":{"color-no-hex":null}}'],
  [".releaserc.json", '{"plugins":[]}'],
  ["openapi.json", '{"security":[{"key":[]}],"paths":{"/":{"get":{"security":[]}}}}'],
])("%s keeps the empty values that switch things off", (name, text) => {
  const files = project({ [name]: text });
  expect(files.codemod(["clean", name]).stdout).toMatch(/0 files cleaned \(\d empty values? kept\)/);
  expect(files.read(name)).toBe(text);
});

test("a file of unknown kind gets a note, unless the plain rule was asked for", () => {
  const files = project({ "a.json": '{"x":[]}' });
  expect(files.codemod(["clean", "a.json", "--check"]).stdout).toContain("a.json: No profile knows this file");
  expect(files.codemod(["clean", "a.json", "--check", "--profile", "generic"]).stdout).not.toContain("No profile");
});

test("a path on the command line that matches nothing in any file gets a warning with near names", () => {
  const files = project({
    "package.json": '{"codemod-kit":{"clean":{"remove":"nowhere"}}}',
    "data.json": '{"users":[]}',
    "more.json": '{"name":"a","tasks":{"build":{"args":[]}}}',
  });
  const warnings = (...flags) => files.codemod(["clean", "data.json", "more.json", "--check", ...flags]).stderr;
  expect(warnings("--keep", "users", "--keep", "name", "--keep", "tasks.*.args")).toBe("");
  expect(warnings("--keep", "usres", "--keep", "args", "--remove", "**.agrs", "--remove", "zzz")).toBe(
    lines(
      "warning: --keep usres matches nothing in any file",
      '  Did you mean "users"?',
      "warning: --keep args matches nothing in any file",
      '  Did you mean "tasks.build.args"?',
      "warning: --remove **.agrs matches nothing in any file",
      '  Did you mean "**.args"?',
      "warning: --remove zzz matches nothing in any file",
    ),
  );
});

test("a check that passes is one line, which counts what --verbose lists", () => {
  const files = project({ "package.json": '{"files":[]}', "package-lock.json": "{}", ".prettierrc": "semi: false" });
  const summary = "0 files would be cleaned (1 empty value kept, 1 file skipped), 3 unchanged\n";
  expect(files.codemod(["clean", "--check"])).toMatchObject({ status: 0, stdout: summary, stderr: "" });
  expect(files.codemod(["clean", "--check", "--verbose"]).stdout).toContain("package.json:1:2: Kept files ([])");
});

test("JSON5 is cleaned where its tool reads it", () => {
  const files = project({
    ".babelrc": "{ presets: ['env'], plugins: [] }",
    "renovate.json5": "{ ignorePaths: [] }",
    "package.json5": "{ files: [], scripts: {} }",
    "data.json5": "{ a: +1, b: null, }",
  });
  expect(files.codemod(["clean", "--check"])).toMatchObject({ status: 1, stderr: "" });
  files.codemod(["clean", ".", "d*"]);
  expect(files.snapshot()).toEqual({
    ".babelrc": "{ presets: ['env'] }",
    "renovate.json5": "{ ignorePaths: [] }",
    "package.json5": "{ files: [] }",
    "data.json5": "{ a: +1, }",
  });
});

test("a character whose second byte is a backslash keeps its bytes, or the encoding is named", () => {
  const texts = {
    // 表示, ソ before a quote, and ー before a real escape.
    "shift-jis.json": '"\x95\\\x8e\xa6":"\x83\\","b":"\x81[\\n"',
    // 表 after two characters whose bytes also read as UTF-8.
    "mixed.json": '"a":"\xe3\x81\x82\xa0\x95\\"',
    // 許功成中功 in Big5.
    "big5.json": '"a":"\xb3\\\xa5\\\xa6\xa8\xa4\xa4\xa5\\"',
    "latin1.json": '"a":"caf\xe9\\""',
  };
  const withEach = (make) => Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, make(text)]));
  const files = project(withEach((text) => Buffer.from(`{${text},"x":null}`, "latin1")));
  expect(files.codemod(["clean", "*.json"])).toMatchObject({ status: 0, stderr: "" });
  expect(files.snapshot()).toEqual(withEach((text) => `{${text}}`));
  files.write({ "unsure.json": Buffer.from('["\xa5\\x"]', "latin1") });
  expect(files.codemod(["clean", "unsure.json"]).stderr).toContain("If the file is in Shift JIS, GBK or Big5");
});
