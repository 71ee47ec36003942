import { spawn } from "node:child_process";
import { cli, project, userEnvironment } from "../support/project.js";

/** A transform that needs no parser: it turns each `old` into `new`. */
export const replacer = `export default {
  checkSyntax: false,
  run({ text, edit }) {
    for (const { index } of text.matchAll(/old/g)) edit.replace({ start: index, end: index + 3 }, "new");
  },
};`;

/** A project with that transform, and `replace(args)` to run it. */
export function replacing(files) {
  const created = project({ "t.mjs": replacer, ...files });
  return { ...created, replace: (args, options) => created.codemod(["run", "t.mjs", ...args], options) };
}

/** Starts the command without waiting for it. `ended` gives its status and output. */
export function start(cwd, args, { nodeArgs = [], env = {} } = {}) {
  const child = spawn(process.execPath, [...nodeArgs, cli, ...args], { cwd, env: userEnvironment(env) });
  const output = { stdout: "", stderr: "" };
  child.stdout.on("data", (chunk) => (output.stdout += chunk));
  child.stderr.on("data", (chunk) => (output.stderr += chunk));
  const ended = new Promise((done) => child.on("close", (status, signal) => done({ status, signal, ...output })));
  return { child, ended };
}

const appending = (word) => `defineTransform(({ text, edit }) => edit.insert(text.length, ${word} + ";"))`;

/** Transforms that each import this package in another way, and append a word to a.ts. */
export const commonJsAndPackaged = {
  "a.ts": "",
  "word.ts": 'export const word: string = "cts";',
  "t.cts": `import { defineTransform } from "codemod-kit"; import { word } from "./word.js"; export default ${appending("word")};`,
  "t.cjs": `const { defineTransform } = require("codemod-kit"); module.exports = ${appending('"cjs"')};`,
  "node_modules/@x/esm/package.json": '{ "type": "module", "exports": { "./transform": { "import": "./t.js" } } }',
  "node_modules/@x/esm/t.js": `import { defineTransform } from "codemod-kit"; export default ${appending('"esm"')};`,
  "node_modules/plain/transform.js": `const { defineTransform } = require("codemod-kit"); module.exports = ${appending('"plain"')};`,
};

/** The arguments of `codemod run` for those. */
export const COMMON_JS_AND_PACKAGED = [
  "t.cts",
  ...["t.cjs", "@x/esm/transform", "plain/transform"].flatMap((one) => ["--next", one]),
  "a.ts",
];
