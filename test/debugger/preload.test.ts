import { buildSync } from "esbuild";
import { describe, expect, test } from "vitest";
import { hooksEnvironment } from "../../transforms/hooks/flags.js";
import { installed, nodes, project, repository } from "../support/project.js";
import { hasPty, inTerminal, lines } from "./pty.js";

const SOURCE = lines("function f(n) {", "  throw new Error('x');", "}", "const first = 7;", "f(first);");

/** A project with no hooks in its source, and a preload that arms them. */
function preloaded(files) {
  const app = project({ "package.json": "{}", ...files });
  const contents = 'import { armFromEnvironment } from "./src/debugger/preload.js"; armFromEnvironment();';
  const define = { "import.meta.url": JSON.stringify(installed("../dist/debug.js")) };
  const stdin = { contents, resolveDir: repository };
  buildSync({ stdin, define, bundle: true, platform: "node", outfile: app.path(".codemod-kit/preload.cjs") });
  return app;
}
const PRELOAD = ["-r", "./.codemod-kit/preload.cjs"];

describe.each(nodes)("on %s", (node) => {
  test("a preload arms only what the flags ask for, before any import, and not in a launcher", () => {
    const app = preloaded({ "app.mjs": 'import "./dep.mjs";', "dep.mjs": SOURCE, "node_modules/npm/cli.js": SOURCE });
    const reports = (flags, main) =>
      app.run(node, [...PRELOAD, main], { env: hooksEnvironment(flags) }).stderr.includes("       n = 7\n");
    expect(reports({ onException: true }, "app.mjs")).toBe(true);
    expect(reports({}, "app.mjs")).toBe(false);
    expect(reports({ entry: [app.path("dep.mjs")] }, "app.mjs")).toBe(false);
    expect(reports({ onException: true }, "node_modules/npm/cli.js")).toBe(false);
  });

  test.skipIf(!hasPty).each(["app.cjs", "app.mjs", "app.js"])(
    "--on-start stops at the top level of %s",
    async (name) => {
      const app = preloaded({ [name]: SOURCE });
      const terminal = inTerminal(
        app,
        `exec ${node} ${PRELOAD.join(" ")} ${name}`,
        hooksEnvironment({ onStart: true }),
      );
      expect(await terminal.prompt()).toContain(lines(`> <module> (${name}:4)`, "->    4  const first = 7;"));
      expect(await terminal.ask("next")).toContain(`(${name}:5)`);
      const { status, rest } = await terminal.finish("c");
      expect([status, rest.includes("debugger")]).toEqual([1, false]);
    },
  );
});
