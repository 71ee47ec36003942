// Each guide is followed as it is written, in a new folder with the packed tarball.
import { rmSync } from "node:fs";
import { get } from "node:http";
import { expect, onTestFinished, test, vi } from "vitest";
import { CTRL_C, hasPty, inTerminal, PROMPT } from "./debugger/pty.js";
import { blocksOf, filesOf, shownOutput, stepsOf } from "./support/docs.js";
import { project } from "./support/project.js";
import { installTarball } from "./support/tarball.js";
import { freePort, PATIENCE } from "./toolchains/support/server.js";

function begin(guide) {
  const page = `guides/${guide}.md`;
  const app = project(filesOf(page));
  installTarball(app);
  rmSync(app.path(".pack/package.json"));
  const steps = blocksOf(page).flatMap(({ language, text }) => (language === "console" ? stepsOf(text) : []));
  expect(steps.length).toBeGreaterThan(2);
  return { app, steps };
}

test.each(["failing-test", "migration", "clean-configs"])("%s prints what it shows", (guide) => {
  const { app, steps } = begin(guide);
  for (const { line, shown } of steps) {
    expect.soft(app.run("sh", ["-c", `${line} 2>&1`]).stdout, line).toMatch(shownOutput(shown));
  }
});

test.runIf(hasPty)("server prints what it shows", async () => {
  const { app, steps } = begin("server");
  // What to ask for, and the call that must have begun before Ctrl-C.
  const requests = [
    ["/jam/2", '"event":"return","class":"","member":"reserve"'],
    ["/tea/3", '"member":"boxes"'],
    ["/tea"],
  ];
  for (const [index, { line, shown }] of steps.entries()) {
    const [path, reached] = requests[index];
    const port = await freePort();
    const command = `exec ${line.replace(" -- ", ` --out ${index}.ndjson -- `)}`;
    const terminal = inTerminal(app, command, { PORT: String(port), CODEMOD_TRACE_SYNC: "1" });
    let screen = `${await terminal.until("Listening")}Listening`;
    const request = get(`http://127.0.0.1:${port}${path}`).on("error", () => {});
    onTestFinished(() => void request.destroy());
    if (reached) {
      await vi.waitUntil(() => app.read(`${index}.ndjson`).includes(reached), PATIENCE);
      terminal.type(CTRL_C);
    }
    for (const [, typed] of shown.matchAll(/^\(debug\) (.*)/gm)) {
      screen += (await terminal.prompt()) + PROMPT;
      terminal.type(`${typed}\r`);
    }
    screen += (await terminal.end()).rest;
    expect.soft(screen, line).toMatch(shownOutput(shown));
  }
});
