import { describe, expect, test } from "vitest";
import { nodes } from "../support/project.js";
import { hooked, lines, withoutTerminal } from "./pty.js";

/** Stands in for DevTools: prints an expression in the paused frame, and lets the program go on. */
const CLIENT = `const socket = new WebSocket(process.argv[2]);
const send = (id, method, params) => socket.send(JSON.stringify({ id, method, params }));
socket.onopen = () => send(1, "Debugger.enable");
socket.onmessage = ({ data }) => {
  const { id, method, params, result } = JSON.parse(data);
  if (method === "Debugger.paused") {
    send(2, "Debugger.evaluateOnCallFrame", { callFrameId: params.callFrames[0].callFrameId, expression: process.argv[3] });
  }
  if (id === 2) { console.log(result.result.value); send(3, "Debugger.resume"); }
  if (id === 3) process.exit();
};`;

describe.each(nodes)("--attach on %s", (node) => {
  const start = (source, flags = []) => {
    const app = hooked({ "index.js": source, "client.mjs": CLIENT }, ["--attach", ...flags]);
    const child = withoutTerminal(app, node, ["--inspect-port=0", "index.js"]);
    const evaluate = async (expression) => {
      await child.until("Debugger listening on ");
      const address = await child.until("\n");
      expect(address).toMatch(/^ws:\/\/127\.0\.0\.1:\d+\//);
      await child.until("Waiting for Chrome DevTools");
      return app.node(["--experimental-websocket", "client.mjs", address, expression]).stdout;
    };
    return { app, child, evaluate };
  };

  test("a crash waits with its frames, then exits as before", async () => {
    const { child, evaluate } = start(lines('function f() { const n = 7; throw new Error("x") }', "f()"));
    expect(await evaluate("`${error.message} ${frames[0].name} ${frames[0].scopes[0].n}`")).toBe("x f 7\n");
    expect((await child.end()).status).toBe(1);
  });

  test("nothing listens until SIGINT, which waits inside the loop", async () => {
    const source = lines(
      "const state = { done: false };",
      'require("node:fs").writeSync(1, `${require("node:inspector").url()} ready\\n`);',
      "while (!state.done);",
    );
    const { child, evaluate } = start(source);
    expect(await child.until(" ready\n")).toBe("undefined");
    await new Promise((resolve) => setTimeout(resolve, 200));
    child.kill("SIGINT");
    expect(await evaluate("state.done = true")).toBe("true\n");
    expect((await child.end()).status).toBe(0);
  });

  test("--on-start waits in the entry's own frame", async () => {
    const { child, evaluate } = start(lines("var n = 1;", "console.log(n);"), ["--on-start"]);
    expect(await evaluate("`${n} ${require('node:path').basename(__filename)}`")).toBe("undefined index.js\n");
    expect((await child.end()).status).toBe(0);
  });

  test("SIGINT ends the wait", async () => {
    const { child } = start("throw 1");
    await child.until("Waiting for Chrome DevTools");
    child.kill("SIGINT");
    expect((await child.end()).signal).toBe("SIGINT");
  });

  test("in CI it reports and does not listen", () => {
    const { status, stderr } = hooked({ "index.js": "throw 1" }, ["--attach"]).run(node, ["."], { env: { CI: "1" } });
    expect([status, stderr.split("\n")[0], stderr.includes("listening")]).toEqual([1, "Uncaught 1", false]);
  });
});
