import { describe, expect, test } from "vitest";
import { nodes } from "../support/project.js";
import { GREETING, hasPty, hooked, inTerminal, lines } from "./pty.js";

const SOURCE = [
  "const first = 1;",
  "function double(n) {",
  "  try { JSON.parse('{'); } catch {}",
  "  const twice = n * 2;",
  "  return twice;",
  "}",
  "let a = double(first); a++;",
  "const b = double(a);",
  "await new Promise((done) => setTimeout(done));",
  "console.log('b is', b);",
  "throw new Error('end');",
];
const at = (name, line) => lines(`> ${name} (app.mjs:${line})`, `->${String(line).padStart(5)}  ${SOURCE[line - 1]}`);

describe.skipIf(!hasPty).each(nodes)("on %s", (node) => {
  const start = async () => {
    const app = hooked({ "app.mjs": lines(...SOURCE) }, ["app.mjs", "--on-start", "--on-exception"]);
    const terminal = inTerminal(app, `exec ${node} app.mjs`);
    expect(await terminal.prompt()).toBe(lines("", "Stopped at the start.", GREETING) + at("<module>", 1));
    return terminal;
  };

  test("steps by line, over caught errors and awaits, into calls and on to the crash", async () => {
    const terminal = await start();
    expect(await terminal.ask("next")).toBe(at("<module>", 7));
    expect(await terminal.ask("")).toBe(at("<module>", 8));
    expect(await terminal.ask("s")).toBe(at("double", 3));
    expect(await terminal.ask("n")).toBe(at("double", 4));
    expect(await terminal.ask("n = 50")).toBe("50\n");
    expect(await terminal.ask("up")).toBe(at("<module>", 8));
    expect(await terminal.ask("w")).toBe(lines("  at double (app.mjs:4)", "> at <module> (app.mjs:8)"));
    expect(await terminal.ask("up")).toBe("This is the oldest frame.\n");
    expect(await terminal.ask("p a")).toBe("3\n");
    expect(await terminal.ask("d")).toBe(at("double", 4));
    expect(await terminal.ask("return")).toBe(at("<module>", 9));
    expect(await terminal.ask("n")).toBe(at("<module>", 10));
    expect(await terminal.ask("s")).toBe(`b is 100\n${at("<module>", 11)}`);
    expect(await terminal.ask("n")).toContain("Uncaught Error: end\n");
    expect((await terminal.finish("c")).status).toBe(1);
  });

  test("lists source, explains itself and survives bad input", async () => {
    const terminal = await start();
    const numbered = SOURCE.map((text, index) => `${index ? "  " : "->"}${String(index + 1).padStart(5)}  ${text}`);
    expect(await terminal.ask("l")).toBe(lines(...numbered));
    expect(await terminal.ask("l")).toBe("End of file.\n");
    expect(await terminal.ask("list 14")).toBe(lines(...numbered.slice(8)));
    const commands = (await terminal.ask("help")).split("\n").map((line) => line.split(" ")[0]);
    expect(commands.slice(0, 13).join(" ")).toBe(
      "where up down list locals p next step return continue signal quit help",
    );
    expect(await terminal.ask("p")).toBe("Usage: p EXPRESSION\n");
    expect(await terminal.ask("p 1 +")).toMatch(/^SyntaxError: .*\n$/);
    expect(await terminal.ask("signal")).toBe("No signal stopped the program.\n");
    expect(await terminal.ask("p (() => { for (;;); })()")).toBe("The expression ran too long and was stopped.\n");
    expect(await terminal.ask("p 1n, -0")).toBe("-0\n");
    expect(await terminal.finish("q")).toMatchObject({ status: 130, rest: "" });
  });

  test("takes lines that were typed ahead, in order", async () => {
    const terminal = await start();
    terminal.type("n\rn\rp a\rq\r");
    const shown = ["n\n", at("<module>", 7), "(debug) n\n", at("<module>", 8), "(debug) p a\n3\n(debug) q\n"];
    expect((await terminal.end()).rest).toBe(shown.join(""));
  });
});
