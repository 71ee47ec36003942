import { spawn, spawnSync } from "node:child_process";
import { relative } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { onTestFinished } from "vitest";
import { hookFunction } from "../../transforms/hooks/added-code.js";
import { hookSupportFiles } from "../../transforms/hooks/support.js";
import { project, userEnvironment } from "../support/project.js";

/** Whether util-linux `script` is here to provide a pseudo-terminal. */
export const hasPty = spawnSync("script", ["--version"], { encoding: "utf8" }).stdout?.includes("util-linux") === true;

export const CTRL_C = "\x03";
export const CTRL_D = "\x04";
export const PROMPT = "(debug) ";
export const GREETING = 'Type "help" for commands, "c" to continue or "q" to quit.';

export const lines = (...parts) => `${parts.join("\n")}\n`;

/** A project in which `codemod hooks` has run with these arguments. */
export function hooked(files, args = []) {
  const created = project({ "package.json": "{}", ...files });
  const { status, stderr } = created.codemod(["hooks", ...args]);
  if (status !== 0) throw new Error(stderr);
  return created;
}

/** A project with one hooked script, made without the command, which would load the compiler for each test. */
export function armed(name, source, flags = "--on-signal SIGINT --on-exception") {
  const call = `__hooks("codemod hooks ${flags}");`;
  const added = hookFunction({ name: "__hooks", silenced: false, launcher: undefined });
  const created = project({ "package.json": "{}", [name]: lines(`${call} ${source}`, ...added) });
  for (const { path, text } of hookSupportFiles(created.root)) created.write({ [relative(created.root, path)]: text });
  return created;
}

/** Runs a shell command on a real pseudo-terminal. */
export function inTerminal(app, command, env = {}) {
  const options = { cwd: app.root, env: userEnvironment({ CI: "", SHELL: "/bin/sh", TERM: "xterm", ...env }) };
  const session = follow(spawn("script", ["-qefc", command, "/dev/null"], options));
  const prompt = () => session.until(PROMPT);
  return {
    ...session,
    prompt,
    /** Presses Ctrl-C, and gives what is shown up to the prompt. */
    async interrupt() {
      session.type(CTRL_C);
      return (await prompt()).replace(/^\n*(\^C)?\n*/, "");
    },
    /** Enters a line at the prompt, and gives the answer. */
    async ask(line) {
      session.type(`${line}\r`);
      await session.until("\n");
      return prompt();
    },
    /** Enters a last line, and waits for the end. */
    async finish(line) {
      session.type(`${line}\r`);
      await session.until("\n");
      return session.end();
    },
  };
}

/** Runs Node with pipes for all three streams. */
export function withoutTerminal(app, node, args, env = {}) {
  return follow(spawn(node, args, { cwd: app.root, env: userEnvironment({ CI: "", ...env }) }));
}

function follow(child) {
  let raw = "";
  let read = 0;
  let result;
  let wake = () => {};
  const shown = () => stripVTControlCharacters(raw).replaceAll("\r", "");
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text) => {
      raw += text;
      wake();
    });
  }
  child.on("close", (status, signal) => {
    result = { status, signal };
    wake();
  });
  onTestFinished(() => void child.kill("SIGKILL"));

  const wait = async (ready, what) => {
    const deadline = Date.now() + 30_000;
    while (!ready()) {
      if (result || Date.now() > deadline) throw new Error(`Waited in vain for ${what}. The output was:\n${shown()}`);
      await new Promise((resolve) => {
        wake = resolve;
        setTimeout(resolve, 500);
      });
    }
  };
  return {
    type: (text) => child.stdin.write(text),
    kill: (signal) => child.kill(signal),
    /** Waits for a text, and gives what came between the last wait and it. */
    async until(text) {
      await wait(() => shown().includes(text, read), JSON.stringify(text));
      const before = shown().slice(read, shown().indexOf(text, read));
      read += before.length + text.length;
      return before;
    },
    /** Waits for the exit, and gives the rest of the output with it. */
    async end() {
      await wait(() => result, "the exit");
      return { ...result, rest: shown().slice(read) };
    },
  };
}
