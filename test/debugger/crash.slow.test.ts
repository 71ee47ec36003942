import { rmSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { nodes } from "../support/project.js";
import { armed, hasPty, hooked, inTerminal, lines } from "./pty.js";

const FAIL = 'function f() { const n = 7; throw new Error("x") }';
const IN_F = lines("  at f (app.mjs:2)", `    ->    2  ${FAIL}`, "       n = 7");
const OFF = { env: { CODEMOD_DEBUG: "off" } };

const app = (...source) => armed("app.mjs", lines('import "node:os";', ...source));

describe.each(nodes)("on %s", (node) => {
  describe("with no terminal", () => {
    test.each([
      ["at the top level", "f()"],
      ["in a timer", "setTimeout(() => f())"],
      ["after an await", "async function g() { await null; f() } g()"],
      ["under a top-level await", "await new Promise((done) => setTimeout(done)); f()"],
      ["through a rethrow", "try { f() } catch (error) { throw error }"],
      ["through finally", "try { f() } finally { console.log(1) }"],
      ["through an awaited rethrow", "async function g() { await 0; f() } try { await g() } catch (e) { throw e }"],
      ["after other caught errors", "try { f() } catch (e) { try { JSON.parse('{') } catch {} throw e }"],
      ["with a handler", "process.on('uncaughtException', () => { console.log(1); process.exit(3) }); f()"],
      [
        "with a rejection handler",
        "process.on('unhandledRejection', () => console.log(1)); Promise.resolve().then(() => f())",
      ],
      ["with a handler that throws", "process.on('unhandledRejection', (e) => { throw e }); (async () => f())()"],
      ["with an exit listener", "process.on('exit', (code) => { console.log(code); process.exitCode = 9 }); f()"],
    ])("a crash %s shows the frame that threw, once, and exits as before", (_, rest) => {
      const project = app(FAIL, rest);
      const { status, stdout, stderr } = project.run(node, ["app.mjs"]);
      expect(stderr.replace(/^(Uncaught|Unhandled rejection:) Error: x\n/, "").slice(0, IN_F.length)).toBe(IN_F);
      expect(stderr.split(IN_F)).toHaveLength(2);
      expect(stderr).not.toContain("debugger");
      expect(project.run(node, ["app.mjs"], OFF)).toMatchObject({ status, stdout });
    });

    test("handled errors and debugger statements leave no sign", () => {
      const project = app(
        FAIL,
        "try { f() } catch {}",
        "const late = (async () => f())(); await null; await null; late.catch(() => {});",
        "const later = Promise.reject(1); process.nextTick(() => later.catch(() => {}));",
        "const heard = () => {}; process.on('unhandledRejection', heard).off('unhandledRejection', heard);",
        "debugger; console.log(process.listenerCount('unhandledRejection'), process.listenerCount('SIGINT'));",
      );
      expect(project.run(node, ["app.mjs"])).toEqual({ status: 0, signal: null, stdout: "0 0\n", stderr: "" });
    });

    test.each([
      ['throw "text"', 'Uncaught "text"'],
      ["throw null", "Uncaught null"],
      ["Promise.reject(404)", "Unhandled rejection: 404"],
      ["Promise.reject({ token: n })", "Unhandled rejection: { token: [hidden] }"],
    ])("%s is traced to its frame", (statement, heading) => {
      const { status, stderr } = app(`function f(n) { ${statement} }`, "setTimeout(f, 0, 7)").run(node, ["app.mjs"]);
      expect(stderr.split("\n").slice(0, 4)).toEqual([
        heading,
        "  at Timeout.f (app.mjs:2)",
        `    ->    2  function f(n) { ${statement} }`,
        "       n = 7",
      ]);
      expect(status).toBe(1);
    });

    test("a primitive is followed through a rethrow, and not mistaken for an equal one", () => {
      const { stderr } = app(
        "function early() { throw 1 } try { early() } catch {}",
        "function late() { throw 1 }",
        "try { late() } catch (error) { throw error }",
      ).run(node, ["app.mjs"]);
      expect(stderr).toContain(lines("Uncaught 1", "  at late (app.mjs:3)"));
    });

    test("a crash in a traced method shows its own frame, without the tracer's", () => {
      const project = app(
        "class Cart {",
        "  async pay(amount) {",
        "    await null;",
        "    this.check(amount * 2);",
        "  }",
        "  check(total) {",
        "    const limit = 5;",
        "    throw new Error('too much');",
        "  }",
        "}",
        "await new Cart().pay(4);",
      );
      expect(project.codemod(["trace", "app.mjs"]).status).toBe(0);
      expect(project.codemod(["hooks", "app.mjs"]).status).toBe(0);
      const { status, stderr } = project.run(node, ["app.mjs"], { env: { CODEMOD_TRACE_FILE: "trace.ndjson" } });
      expect(stderr.split("\n").slice(1, 10)).toEqual([
        "  at Cart.check (app.mjs:9)",
        "    ->    9      throw new Error('too much');",
        "       total = 8",
        "       limit = 5",
        "       this = Cart {}",
        "  at Cart.pay (app.mjs:5)",
        "    ->    5      this.check(amount * 2);",
        "       amount = 4",
        "       this = Cart {}",
      ]);
      expect([status, project.read("trace.ndjson").match(/"event":"raise"/g)?.length]).toEqual([1, 2]);
    });

    test("variables are shown without secrets, control codes or running the program's code", () => {
      const { stderr, stdout } = app(
        "class Account { id = 1; open(password, user, note) {",
        "  throw new Error('bad \\x1b[2J\\nsecond line');",
        "} }",
        "const user = { name: 'kim', apiKey: 'k' + 1, get age() { console.log('ran') } };",
        "setTimeout(() => new Account().open('hunter' + 2, user, '\\x9b2J'));",
      ).run(node, ["app.mjs"]);
      expect(stderr.split("\n").slice(0, 8)).toEqual([
        "Uncaught Error: bad \\u001b[2J",
        "second line",
        "  at Account.open (app.mjs:3)",
        "    ->    3    throw new Error('bad \\x1b[2J\\nsecond line');",
        "       password = [hidden]",
        '       user = { name: "kim", apiKey: [hidden], age: [Getter] }',
        '       note = "\\u009b2J"',
        "       this = Account { id: 1 }",
      ]);
      expect(stdout).toBe("");
    });

    test("an error from one of Node's functions shows the frame that called it", () => {
      const project = app('import fs from "node:fs";', "function load(name) { fs.readFileSync(name) }", 'load("gone")');
      expect(project.run(node, ["app.mjs"]).stderr).toMatch(
        /^Uncaught .*ENOENT.*\n {2}at load .*\n.*\n +name = "gone"\n/,
      );
    });

    test("a stack overflow falls back on the error's own stack", () => {
      const { status, stderr } = app("function f() { f() }", "setTimeout(f)").run(node, ["app.mjs"]);
      expect(stderr).toMatch(/^Uncaught RangeError: Maximum call stack size exceeded\n {2}at .*f \(.*app\.mjs:2/);
      expect(status).toBe(1);
    });

    test("the hooks are armed before the entry's requires, and in what a launcher imports", () => {
      const program = lines("", FAIL, "f()");
      const commonjs = hooked({ "app.cjs": 'require("./dep.cjs"); g();', "dep.cjs": program }, ["app.cjs"]);
      expect(commonjs.run(node, ["app.cjs"]).stderr).toContain(IN_F.replace("app.mjs", "dep.cjs"));
      const launcher = { "package.json": '{"bin":"bin/cli.mjs"}', "bin/cli.mjs": 'import "../src/app.mjs";' };
      const project = hooked({ ...launcher, "src/app.mjs": program }, ["src"]);
      expect(project.run(node, ["bin/cli.mjs"]).stderr).toContain(IN_F.replace("app", "src/app"));
    });

    test.each([
      ["Promise.reject(new Error('x'))", "Unhandled rejection: Error: x"],
      ["(async () => f())()", "Unhandled rejection: Error: x"],
      ["await Promise.reject(new Error('x'))", "Uncaught Error: x"],
      ["f()", "Uncaught Error: x"],
    ])("%s at the top level is headed %j", (statement, heading) => {
      expect(app(FAIL, statement).run(node, ["app.mjs"]).stderr.split("\n")[0]).toBe(heading);
    });

    test("only the program's own threads are announced", () => {
      const project = app(
        'import { Worker } from "node:worker_threads";',
        "process.on('worker', (worker) => console.log(worker === own, Object.hasOwn(process, 'emit')));",
        "const own = new Worker('', { eval: true });",
      );
      expect(project.run(node, ["app.mjs"])).toMatchObject({ status: 0, stdout: "true false\n", stderr: "" });
    });

    test("hooks that cannot start say so, and the program runs", () => {
      const project = app("console.log(1)");
      rmSync(project.path(".codemod-kit/debug-worker.cjs"));
      const stderr = expect.stringContaining("The debugger hooks are off: ENOENT");
      expect(project.run(node, ["app.mjs"])).toMatchObject({ status: 0, stdout: "1\n", stderr });
    });

    test("a hooked file that is only imported arms nothing", () => {
      const project = app(FAIL, "f()");
      project.write({ "user.mjs": 'import "./app.mjs";' });
      expect(project.run(node, ["user.mjs"])).toEqual(project.run(node, ["user.mjs"], OFF));
    });
  });

  describe.skipIf(!hasPty)("at a terminal", () => {
    test("the console reads the frames as they were at the throw, and the program's handler runs afterwards", async () => {
      const project = app(
        "const rate = 3;",
        "class Till { #cash = 5; pay(amount, token) {",
        "  try { throw new Error('short'); } finally { amount = rate; }",
        "} }",
        "process.on('uncaughtException', () => { console.log('handled'); process.exit(4); });",
        "await null; { const price = 8; new Till().pay(price, 'abc'); }",
      );
      const terminal = inTerminal(project, `exec ${node} app.mjs`);
      expect(await terminal.prompt()).toContain("> Till.pay (app.mjs:4)\n");
      expect(await terminal.ask("locals")).toBe(lines("amount = 8", "token = [hidden]", "this = Till {}"));
      expect(await terminal.ask("p [amount * rate, token, this.#cash]")).toBe("[ 24, 'abc', 5 ]\n");
      expect(await terminal.ask("p amount = 1")).toBe("1\n");
      expect(await terminal.ask("p { amount }")).toBe("{ amount: 1 }\n");
      expect(await terminal.ask("p nothing")).toBe("ReferenceError: nothing is not defined\n");
      expect(await terminal.ask("n")).toContain("cannot step");
      expect(await terminal.ask("u")).toContain("> <module> (app.mjs:7)\n");
      expect(await terminal.ask("p price")).toBe("8\n");
      expect(await terminal.finish("quit")).toMatchObject({ status: 4, rest: "handled\n" });
    });

    test("quit is the last stop of a program that survives its crashes", async () => {
      const project = app(
        FAIL,
        "process.on('uncaughtException', () => console.log(1));",
        "setTimeout(f); setTimeout(f, 9)",
      );
      const terminal = inTerminal(project, `exec ${node} app.mjs`);
      await terminal.prompt();
      expect(await terminal.finish("q")).toMatchObject({ status: 0, rest: "1\n1\n" });
    });

    test("quit ends a program that its handler would keep alive", async () => {
      const project = app(
        FAIL,
        "process.on('uncaughtException', () => console.log(1));",
        "setInterval(() => {}, 1e6); f()",
      );
      const terminal = inTerminal(project, `exec ${node} app.mjs`);
      await terminal.prompt();
      expect(await terminal.finish("q")).toMatchObject({ status: 1, rest: "1\n" });
    });

    test.each([
      ["in CI", `CI=true ${node} app.mjs`],
      ["when told to report", `CODEMOD_DEBUG=report ${node} app.mjs`],
      ["as a forked child", `${node} -e 'child_process.fork("app.mjs", { execArgv: [] }).on("exit", process.exit)'`],
      ["as a background job", `set -m; ${node} app.mjs & wait $!`],
    ])("it does not wait %s", async (_, command) => {
      const { status, rest } = await inTerminal(app(FAIL, "f()"), command).end();
      expect([status, rest]).toEqual([1, expect.stringContaining(IN_F)]);
    });
  });
});
