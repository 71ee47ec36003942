import { describe, expect, test } from "vitest";
import { nodes } from "../support/project.js";
import { armed, CTRL_C, CTRL_D, GREETING, hasPty, hooked, inTerminal, lines, withoutTerminal } from "./pty.js";

const READY = 'require("node:fs").writeSync(1, "ready\\n");';
const NATIVE_CALL = 'require("node:crypto").pbkdf2Sync("", "", 2e8, 8, "sha1");';
const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

describe.each(nodes)("on %s", (node) => {
  describe.skipIf(!hasPty)("at a terminal", () => {
    const start = async (...source) => {
      const terminal = inTerminal(armed("index.js", lines(READY, ...source)), `exec ${node} index.js`);
      await terminal.until("ready\n");
      return terminal;
    };

    test("Ctrl-C stops a loop at an ES module's top level, and quit ends it as Ctrl-C would have", async () => {
      const app = hooked({ "spin.mjs": lines('console.log("ready");', "let i = 0; for (;;) i++") }, ["spin.mjs"]);
      const terminal = inTerminal(app, `exec ${node} spin.mjs`);
      await terminal.until("ready\n");
      await pause(200);
      expect(await terminal.interrupt()).toContain(
        lines("> <module> (spin.mjs:2)", "->    2  let i = 0; for (;;) i++"),
      );
      expect(await terminal.ask("p i > 0")).toBe("true\n");
      expect(await terminal.ask("next")).toContain("(spin.mjs:2)");
      expect(await terminal.finish("quit")).toMatchObject({ status: 130, rest: "" });
    });

    test("an assignment reaches a variable of a loop that has been optimised", async () => {
      const terminal = await start(
        "function spin() {",
        "  let done = false, laps = 0;",
        "  while (!done) laps = (laps + 1) | 0;",
        '  console.log("out");',
        "}",
        "spin();",
      );
      await pause(1000);
      await terminal.interrupt();
      expect(await terminal.ask("done = true")).toBe("true\n");
      expect(await terminal.ask("locals")).toMatch(/^done = true\nlaps = -?\d+\n$/);
      expect(await terminal.finish("c")).toMatchObject({ status: 0, rest: "out\n" });
    });

    test.each([
      ["is empty", "while (true) {}"],
      ["throws and catches", 'for (;;) try { throw new Error("again"); } catch {}'],
      ["never leaves the microtask queue", "(async () => { for (;;) await null; })();"],
    ])("Ctrl-C stops a loop that %s", async (_, loop) => {
      const terminal = await start(loop);
      await pause(300);
      expect(await terminal.interrupt()).toContain(`->    2  ${loop}\n`);
      terminal.type(CTRL_D);
      expect((await terminal.end()).status).toBe(130);
    });

    test("an idle program shows what keeps it alive, and steps to what it runs next", async () => {
      const app = hooked({
        "index.js": lines(
          'const server = require("node:net").createServer().listen(0, "127.0.0.1", () => {',
          "  console.log(`ready ${server.address().port}.`);",
          "});",
          "setInterval(function tick() {",
          "  globalThis.ticks++;",
          "}, 1500);",
          "setTimeout(() => {}, 1e6);",
        ),
      });
      const terminal = inTerminal(app, `exec ${node} index.js`);
      await terminal.until("ready ");
      const port = await terminal.until(".\n");
      await pause(200);
      expect(await terminal.interrupt()).toBe(
        lines(
          "SIGINT: the program is idle. It is kept alive by:",
          `  server listening on 127.0.0.1 port ${port}`,
          "  timer (2)",
          GREETING,
        ),
      );
      expect(await terminal.ask("where")).toBe("No frame of the program is on the stack.\n");
      expect(await terminal.ask("p typeof process.pid")).toBe("'number'\n");
      expect(await terminal.ask("step")).toBe(lines("> Timeout.tick (index.js:5)", "->    5    globalThis.ticks++;"));
      terminal.type(CTRL_C);
      await terminal.until("Press Ctrl-C again to quit.");
      terminal.type(CTRL_C);
      expect((await terminal.end()).status).toBe(130);
    });

    test("return says that the program runs on when Node is the caller", async () => {
      const terminal = await start("const again = () => void Promise.resolve().then(again); again();");
      await pause(300);
      await terminal.interrupt();
      terminal.type("r\r");
      expect(await terminal.until("the program runs on")).toContain("No code of yours called this.");
      terminal.kill("SIGTERM");
      await terminal.end();
    });

    test("quit gets out of a busy program that listens for SIGINT itself", async () => {
      const terminal = await start('process.on("SIGINT", () => {});', 'console.log("listening");', "for (;;);");
      await terminal.until("listening\n");
      await pause(200);
      expect(await terminal.interrupt()).toContain("(index.js:4)");
      expect((await terminal.finish("q")).status).toBe(130);
    });

    test.each(["quit", "signal"])("%s lets the program's own handler end it", async (command) => {
      const terminal = await start(
        'process.on("SIGINT", (name) => { console.log("got", name); process.exit(5); });',
        'setTimeout(() => console.log("listening"), 0); setInterval(() => {}, 1e6);',
      );
      await terminal.until("listening\n");
      await terminal.interrupt();
      expect(await terminal.finish(command)).toMatchObject({ status: 5, rest: "got SIGINT\n" });
    });

    test("a second Ctrl-C ends a program that is stuck in a native call", async () => {
      const terminal = await start(NATIVE_CALL);
      await pause(300);
      terminal.type(CTRL_C);
      await terminal.until("Press Ctrl-C again to end it.");
      terminal.type(CTRL_C);
      expect((await terminal.end()).status).toBe(130);
    });

    test("the program has the keyboard back after continue", async () => {
      const terminal = await start(
        'process.stdin.once("data", (text) => { console.log(`<${text}>`); process.exit(); });',
      );
      await pause(300);
      expect(await terminal.interrupt()).toContain("  reading standard input\n");
      terminal.type("c\r");
      await pause(500);
      terminal.type("hello\r");
      expect(await terminal.end()).toMatchObject({ status: 0, rest: "c\nhello\n<hello\n>\n" });
    });

    test("another signal opens the console from the event loop, each time", async () => {
      const source = lines("console.log(`pid ${process.pid}.`);", "setInterval(() => {}, 1e6);");
      const terminal = inTerminal(hooked({ "index.js": source }, ["--on-signal", "SIGUSR2"]), `exec ${node} index.js`);
      await terminal.until("pid ");
      const pid = Number(await terminal.until(".\n"));
      for (const command of ["c", "q"]) {
        await pause(500);
        process.kill(pid, "SIGUSR2");
        expect(await terminal.prompt()).toContain("SIGUSR2: the program is idle.");
        terminal.type(`${command}\r`);
        await terminal.until("\n");
      }
      expect((await terminal.end()).status).toBe(140);
    });
  });

  describe("with no terminal", () => {
    const signalled = async (source, signal = "SIGINT") => {
      const child = withoutTerminal(armed("index.js", source, `--on-signal ${signal}`), node, ["index.js"]);
      await child.until("ready\n");
      await pause(200);
      child.kill(signal);
      return child.end();
    };

    test("SIGINT prints where the program was, then ends it", async () => {
      const source = lines("function spin(apiKey) {", `  ${READY}`, "  for (;;);", "}", 'spin("a" + "b");');
      expect(await signalled(source)).toEqual({
        status: null,
        signal: "SIGINT",
        rest: lines(
          "SIGINT: the program was running.",
          "  at spin (index.js:3)",
          "    ->    3    for (;;);",
          "       apiKey = [hidden]",
          "  at <module> (index.js:5)",
          '    ->    5  spin("a" + "b");',
          "       spin = [Function spin]",
        ),
      });
    });

    test.each([
      "(async () => { for (;;) await null; })();",
      "const again = () => void Promise.resolve().then(again); again();",
      "const again = () => process.nextTick(again); again();",
      "const again = () => queueMicrotask(again); again();",
    ])("SIGINT finds the line of a loop that starves the event loop: %s", async (loop) => {
      const { signal, rest } = await signalled(lines(READY, loop));
      expect(signal).toBe("SIGINT");
      expect(rest).toMatch(/^SIGINT: the program was running.\n {2}at .* \(index.js:2\)\n/);
    });

    test("SIGINT says so when such a loop has no file", async () => {
      const loop = 'new Function("const again = () => void Promise.resolve().then(again); again();")();';
      expect(await signalled(lines(READY, loop))).toEqual({
        status: null,
        signal: "SIGINT",
        rest: "SIGINT: the program is busy in code that has no file, such as Node's own or an eval's.\n",
      });
    });

    test("a hot loop shows the variables that it no longer needs, also in a function that it calls", () => {
      const source = lines(
        "function inner(lap) {",
        "  const spare = 8;",
        '  if (lap === 2e7) process.kill(process.pid, "SIGINT");',
        "}",
        "function f() { const mark = 7; for (let lap = 0; ; lap++) inner(lap); }",
        "f();",
      );
      expect(armed("index.js", source).run(node, ["index.js"]).stderr).toMatch(/ spare = 8\n.* mark = 7\n/s);
    });

    const causes = (report) =>
      report
        .replace(/(port|process) \d+/g, "$1 N")
        .match(/(?<=^ {2}).+/gm)
        .sort();
    const cluster = (inPrimary) =>
      `const cluster = require("node:cluster"); if (cluster.isPrimary) ${inPrimary}; else require("node:net").createServer().listen(0, "127.0.0.1", () => process.send(0));`;
    test.each([
      [
        "threads, ports, sockets and watchers",
        lines(
          'const { Worker, BroadcastChannel } = require("node:worker_threads");',
          'const start = () => new Worker("setInterval(() => {}, 1e6)", { eval: true });',
          'start().unref(); new BroadcastChannel("a"); require("node:fs").watchFile("index.js", () => {});',
          `require("node:dgram").createSocket("udp4").bind(0, "127.0.0.1", () => start().on("online", () => { ${READY} }));`,
        ),
        ["UDP socket on 127.0.0.1 port N", "file watcher", "message port", "worker thread"],
      ],
      [
        "a cluster's primary",
        cluster(`cluster.fork().on("message", () => { ${READY} })`),
        ["IPC channel to a child process", `child process N: ${node}`, "server listening for the cluster's workers"],
      ],
      [
        "work in the thread pool",
        `require("node:crypto").pbkdf2("", "", 2e8, 8, "sha1", () => {}); ${READY}`,
        ["work that Node does not name, such as hashing, compression or a native add-on"],
      ],
    ])("an idle program names %s", async (_, source, expected) => {
      const { rest } = await signalled(source);
      expect(causes(rest)).toEqual(expected);
    });

    test("an idle worker of a cluster names its server and its channel", () => {
      const source = cluster(
        'cluster.fork().on("message", function () { setTimeout(() => this.process.kill("SIGINT"), 200); })',
      );
      const { stderr } = armed("index.js", source).run(node, ["index.js"]);
      expect(causes(stderr)).toEqual(["IPC channel to the parent process", "server listening on 127.0.0.1 port N"]);
    });

    test.each(["SIGINT", "SIGTERM"])("%s reaches a handler that sends it again, and is reported once", async (name) => {
      const source = lines(
        `process.once("${name}", () => {`,
        `  console.error("others:", process.listenerCount("${name}"));`,
        `  process.kill(process.pid, "${name}");`,
        "});",
        `setInterval(() => {}, 1e6); ${READY}`,
      );
      expect(await signalled(source, name)).toEqual({
        status: null,
        signal: name,
        rest: lines(`${name}: the program is idle. It is kept alive by:`, "  timer", "others: 0"),
      });
    });

    test("SIGINT ends a program that is stuck in a native call", async () => {
      const { signal, rest } = await signalled(lines(READY, NATIVE_CALL));
      expect([signal, rest]).toEqual(["SIGINT", expect.stringContaining("inside a native call")]);
    });

    test.each([
      ["SIGINT", expect.stringMatching(/^SIGINT: the program was running.\n {2}at <module> \(index.js:1\)\n.*\n$/)],
      ["SIGTERM", ""],
    ])("a program that sends itself %s ends there", (signal, stderr) => {
      const app = hooked({ "index.js": `process.kill(process.pid, "${signal}"); console.log("after");` });
      expect(app.run(node, ["index.js"])).toEqual({ status: null, signal, stdout: "", stderr });
    });
  });
});
