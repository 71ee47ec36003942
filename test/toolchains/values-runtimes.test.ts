import { expect, test } from "vitest";
import { toolchain } from "./support/toolchain.js";

const FILES = {
  "package.json": '{ "type": "module" }',
  "src/a.js": `class A { m(value) { return value; } }
new A().m([new URL("http://a.test/?key=k"), new Request("http://a.test/"), new Map([[1, 2]]), new Proxy({}, {})]);
console.log(await new A().m(Promise.resolve(4)));
`,
};

const CALL = "→ A.m([URL http://a.test/?key=[hidden], Request GET http://a.test/, Map { 1 => 2 }, [Proxy]])";
const env = { CODEMOD_TRACE_FILE: "t.ndjson" };

function traced(name, version, binary) {
  const app = toolchain({ [name]: version }, FILES);
  app.codemod(["trace", "src"]);
  return { app, path: app.path(`node_modules/${name}/${binary}`) };
}

test("Bun prints short forms, and writes the file", () => {
  const { app, path } = traced(`@oven/bun-linux-${process.arch.replace("arm", "aarch")}`, "1.5.0", "bin/bun");
  expect(app.run(path, ["src/a.js"])).toMatchObject({ stdout: "4\n", stderr: expect.stringContaining(CALL) });
  expect(app.run(path, ["src/a.js"], { env })).toMatchObject({ stdout: "4\n", stderr: "" });
  expect(app.read("t.ndjson").match(/"event":"(call|return)"/g)).toHaveLength(4);
});

test("Deno is never asked for a permission, and a warning names the flag that is missing", () => {
  const { app, path } = traced(`@deno/linux-${process.arch}-glibc`, "2.9.6", "deno");
  // Deno asks only in a terminal.
  const run = (flags) => app.run("script", ["-qec", `${path} run ${flags} src/a.js`, "/dev/null"], { env, input: "" });
  for (const [flags, warning] of [
    ["--allow-read", "Deno needs --allow-env, and --allow-write"],
    ["--allow-read --allow-env", "Deno needs --allow-write"],
  ]) {
    const { status, stdout } = run(flags);
    expect([status, stdout.match(/codemod-kit:/g)?.length], stdout).toEqual([0, 1]);
    expect(stdout).toContain(warning);
    expect(stdout).toContain(CALL);
    expect(stdout).toContain("← A.m = 4");
    expect(stdout).not.toMatch(/Deno requests/);
  }
  expect(run("--allow-read --allow-env --allow-write=t.ndjson").stdout.trim()).toBe("4");
  expect(app.read("t.ndjson").match(/"event":"(call|return)"/g)).toHaveLength(4);
});
