// The manual's migrations, on the source of real packages.
import { cpSync, existsSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { compile } from "../support/compiler.js";
import { filesOf } from "../support/docs.js";
import { cli, installed, project } from "../support/project.js";
import { copyZod } from "../support/zod.js";
import { followPage } from "./reader.js";

const codemods = Object.fromEntries(
  Object.entries({ ...filesOf("patterns.md"), ...filesOf("projects.md") }).filter(([path]) =>
    path.startsWith("codemods/"),
  ),
);
const options = (values) => Object.entries(values).flatMap((pair) => ["--option", pair.join("=")]);
const occurrences = (copy, word) => Object.values(copy.snapshot("src")).join("\n").split(word).length - 1;

function rxjs(more = {}) {
  const compilerOptions = {
    strict: true,
    module: "preserve",
    lib: ["esnext", "dom"],
    types: [],
    rootDir: "src",
    paths: { "@/*": ["./src/*"] },
  };
  const copy = project({
    ...codemods,
    ...more,
    "package.json": "{}",
    "tsconfig.json": JSON.stringify({ compilerOptions, include: ["src"] }),
  });
  cpSync(installed("rxjs/src"), copy.path("src"), {
    recursive: true,
    filter: (path) => !/\.json$|Rx\.global/.test(path),
  });
  return copy;
}

/** rxjs was written for an older compiler, so it starts with a few errors. Lines and paths may move. */
const errorsOf = (copy) => (compile(copy).errors.match(/error TS\d+/g) ?? []).sort();

test.each(["patterns.md", "projects.md"])("the commands in %s print what the page shows", (page) => followPage(page));

test("an API of rxjs is renamed and its file moved, and the dry run is the same change", () => {
  const [copy, patched] = [rxjs(), rxjs()];
  const [errors, uses] = [errorsOf(copy), occurrences(copy, "createOperatorSubscriber(")];
  const args = [
    "run",
    "codemods/move-api.ts",
    "src",
    ...options({ from: "createOperatorSubscriber", to: "subscriberFor", file: "../subscribers/operator.ts" }),
  ];
  const { stdout } = patched.codemod([...args, "--dry-run"]);
  expect(patched.run("git", ["apply"], { input: stdout })).toMatchObject({ status: 0 });
  expect(copy.codemod(args)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/\d\d files changed \(1 moved\)/),
    stderr: "",
  });
  expect(uses).toBeGreaterThan(50);
  expect([occurrences(copy, "subscriberFor("), occurrences(copy, "/OperatorSubscriber'")]).toEqual([uses, 0]);
  expect(errorsOf(copy)).toEqual(errors);
  expect(patched.snapshot("src")).toEqual(copy.snapshot("src"));
});

test("the same in zod, whose imports need their endings", () => {
  const copy = project(codemods);
  copyZod(copy);
  const args = options({ from: "addIssueToContext", to: "addIssue", file: "../parsing/issues.ts" });
  expect(copy.codemod(["run", "codemods/move-api.ts", "src", ...args])).toMatchObject({ status: 0, stderr: "" });
  expect(existsSync(copy.path("src/v3/helpers/parseUtil.ts"))).toBe(false);
  expect(copy.read("src/v3/tests/parseUtil.test.ts")).toContain('from "../parsing/issues.js"');
  expect(occurrences(copy, "addIssueToContext")).toBe(0);
  expect(compile(copy).errors).toBe("");
});

test("a call in rxjs is rewritten where the receiver is a Subscription, and not where it is a Set", () => {
  const copy = rxjs({
    "src/add-to.ts": `import type { Subscription, TeardownLogic } from './index';
export const addTo = (target: Subscription, teardown: TeardownLogic) => target['add'](teardown);`,
  });
  const errors = errorsOf(copy);
  const args = ["run", "codemods/add-to.ts", "src", ...options({ type: "Subscription", module: "@/add-to" })];
  expect(copy.codemod(args)).toMatchObject({ status: 0, stderr: "" });
  expect(occurrences(copy, "addTo(subscriber, ")).toBeGreaterThan(10);
  expect(copy.read("src/internal/operators/distinct.ts")).toContain("distinctKeys.add(key)");
  expect(errorsOf(copy)).toEqual(errors);
});

test("an import of all that rxjs's barrel exports is split into direct ones", () => {
  const copy = rxjs();
  const names = [...copy.read("src/index.ts").matchAll(/^export \{ ([^}]+) \}/gm)].flatMap(([, list]) =>
    list.split(", "),
  );
  copy.write({
    "src/app/all.ts": `import {\n  ${names.join(",\n  ")},\n} from '../index';\n\nexport type { ${names.join(", ")} };\n`,
  });
  const errors = errorsOf(copy);
  expect(copy.codemod(["run", "codemods/split-barrel.ts", "src/app"])).toMatchObject({ status: 0, stderr: "" });
  const text = copy.read("src/app/all.ts");
  expect(text.match(/^import .* from '\.\.\/internal\//gm).length).toBeGreaterThan(150);
  expect(text).toContain("import { map } from '../internal/operators/map';\n");
  expect(errorsOf(copy)).toEqual(errors);
});

test("a typed transform of 60 packages with @types/node runs in under 1 GB", () => {
  const packages = Array.from({ length: 60 }, (_, index) => [
    [`packages/p${index}/package.json`, `{ "name": "p${index}" }`],
    [`packages/p${index}/tsconfig.json`, '{ "compilerOptions": { "module": "nodenext", "types": ["node"] } }'],
    [`packages/p${index}/a.ts`, "export const a = typeOf(process.pid);\n"],
  ]);
  const copy = project({
    ...Object.fromEntries(packages.flat()),
    "t.mjs": `process.on("exit", () => console.error(process.resourceUsage().maxRSS));
      export default { types: true, run({ find, edit }) {
        for (const match of find("typeOf($A)")) edit.replace(match, JSON.stringify(match.captures.A.node.getType().getText()));
      } };`,
  });
  mkdirSync(copy.path("node_modules"));
  symlinkSync(installed("@types"), copy.path("node_modules/@types"));
  const { stdout, stderr } = copy.node([cli, "run", "t.mjs", "packages"]);
  expect(stdout).toBe("60 files changed\n");
  for (const name of readdirSync(copy.path("packages")))
    expect(copy.read(`packages/${name}/a.ts`)).toContain('"number"');
  expect(Number(stderr)).toBeLessThan(2 ** 20);
});
