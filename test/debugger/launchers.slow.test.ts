import { symlinkSync } from "node:fs";
import { dirname } from "node:path";
import { describe, expect, test } from "vitest";
import { installed, nodes } from "../support/project.js";
import { GREETING, hasPty, hooked, inTerminal, lines } from "./pty.js";

const LOOP = '  while (!state.done) if (state.laps++ === 0) writeSync(1, "spinning\\n");';
const program = (load, type) =>
  lines(
    load,
    `function spin(state${type("{ laps: number; done: boolean }")}) {`,
    "  // Announced from inside the loop, so that no Ctrl-C can come before it.",
    LOOP,
    "}",
    `function fail(amount${type("number")}) {`,
    "  const doubled = amount * 2;",
    "  throw new RangeError(`too much: ${doubled}`);",
    "}",
    "spin({ laps: 0, done: false });",
    "fail(21);",
  );
const commonjs = program('const { writeSync } = require("node:fs");', () => "");
const esm = program('import { writeSync } from "node:fs";', () => "");
const typescript = program('import { writeSync } from "node:fs";', (type) => `: ${type}`);

const tsconfig = (rootDir) =>
  JSON.stringify({
    compilerOptions: { strict: true, module: "nodenext", types: ["node"], sourceMap: true, outDir: "dist", rootDir },
    include: ["src"],
  });
const compiled = (type, rootDir, main) => ({
  entry: "src/app.ts",
  files: {
    "package.json": JSON.stringify({ type, main }),
    "tsconfig.json": tsconfig(rootDir),
    "src/app.ts": typescript,
  },
  command: `node ${main}`,
});
const withTsx = (type) => ({
  entry: "app.ts",
  files: { "package.json": JSON.stringify({ type, scripts: { start: "tsx app.ts" } }), "app.ts": typescript },
  command: "node --import tsx app.ts",
});

const launchers = {
  CommonJS: { entry: "index.js", files: { "index.js": commonjs }, command: "node ." },
  ESM: { entry: "app.mjs", files: { "package.json": '{"bin":"app.mjs"}', "app.mjs": esm }, command: "node app.mjs" },
  "tsc to ESM": compiled("module", "src", "dist/app.js"),
  "tsc to CommonJS": compiled("commonjs", "src", "dist/app.js"),
  "tsc to another depth": compiled("module", ".", "dist/src/app.js"),
  "tsx as ESM": withTsx("module"),
  "tsx as CommonJS": withTsx("commonjs"),
  "the tsx command": { ...withTsx("module"), command: "node node_modules/tsx/dist/cli.mjs app.ts" },
  "npm start": {
    entry: "app.mjs",
    files: { "package.json": '{"scripts":{"start":"node app.mjs"}}', "app.mjs": esm },
    command: "npm start --silent",
  },
  "npm start with bash": {
    entry: "app.mjs",
    files: { "package.json": '{"scripts":{"start":"node app.mjs"}}', "app.mjs": esm },
    command: "npm start --silent --script-shell bash",
  },
  "a pipe as standard input": {
    entry: "index.js",
    files: { "index.js": commonjs },
    command: "bash -c 'node index.js < <(echo data)'",
  },
};

describe.skipIf(!hasPty).each(nodes)("on %s", (node) => {
  // The tsx command allows only 60 ms for an answer to Ctrl-C, which a starved machine can miss.
  for (const [name, launcher] of Object.entries(launchers)) {
    test(`${name} stops in a busy loop, twice, then at the crash`, {
      retry: name === "the tsx command" ? 3 : 0,
    }, async () => {
      const { entry, files, command } = launcher;
      const app = hooked(files);
      symlinkSync(installed("."), app.path("node_modules"));
      if (files["tsconfig.json"]) expect(app.run(installed(".bin/tsc"), []).stdout).toBe("");
      const terminal = inTerminal(app, `exec ${command}`, { PATH: `${dirname(node)}:${process.env.PATH}` });
      await terminal.until("spinning\n");

      const inLoop = lines("SIGINT: the program was running.", GREETING, `> spin (${entry}:4)`, `->    4  ${LOOP}`);
      expect(await terminal.interrupt()).toBe(inLoop);
      expect(await terminal.ask("where")).toBe(lines(`> at spin (${entry}:4)`, `  at <module> (${entry}:10)`));
      terminal.type("c\r");
      await terminal.until("\n");
      await new Promise((resolve) => setTimeout(resolve, 300));
      expect(await terminal.interrupt()).toBe(inLoop);
      expect(await terminal.ask("p state.done = true")).toBe("true\n");

      expect(await terminal.ask("continue")).toBe(
        lines(
          "",
          "Uncaught RangeError: too much: 42",
          `  at fail (${entry}:8)`,
          `  at <module> (${entry}:11)`,
          GREETING,
          `> fail (${entry}:8)`,
          "->    8    throw new RangeError(`too much: ${doubled}`);",
        ),
      );
      expect(await terminal.ask("locals")).toBe(lines("amount = 21", "doubled = 42"));
      const { status, rest } = await terminal.finish("c");
      expect(rest).toContain("RangeError: too much: 42");
      expect(rest).not.toContain("debugger");
      // The shell between npm and Node remembers the Ctrl-C, and reports it in place of the exit code.
      expect(name === "npm start" ? [1, 130] : [1]).toContain(status);
    });
  }
});
