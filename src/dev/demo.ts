// `npm start`: the main jobs, on a copy of the sample project.
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const SAMPLE = resolve("fixtures/shop");
const copy = mkdtempSync(join(tmpdir(), "codemod-kit-demo-"));

function show(command: string, args: string[], wanted = 0): void {
  console.log(`\n$ ${command}`);
  const { status } = spawnSync(process.execPath, args, { cwd: copy, stdio: ["ignore", 1, 1] });
  if (status !== wanted) throw new Error(`${command} exited with ${status}`);
}

function codemod(args: string[], wanted = 0): void {
  const words = args.map((word) => (/[*$ ]/.test(word) ? `'${word}'` : word));
  show(`codemod ${words.join(" ")}`, [resolve("dist/cli.js"), ...args], wanted);
}

function contents(folder: string): string {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = files.map((entry) => join(entry.parentPath, entry.name)).sort();
  return JSON.stringify(paths.map((path) => [path.slice(folder.length), readFileSync(path, "latin1")]));
}

try {
  cpSync(SAMPLE, copy, { recursive: true });
  console.log("Working on a copy of fixtures/shop.");
  symlinkSync(resolve("node_modules"), join(copy, "node_modules"), "junction");
  // One of the sample's tests fails.
  const tests = ["--", "node", "--import", "tsx", "--test", "--test-reporter=dot", "test/cart.test.ts"];
  codemod(["record", "--lines", "lookUp", ...tests], 1);
  codemod(["view", "--failed"]);
  codemod(["trace", "src", "--functions"]);
  show("node --import tsx src/main.ts", ["--import", "tsx", "src/main.ts"]);
  codemod(["untrace"]);
  if (contents(join(copy, "src")) !== contents(join(SAMPLE, "src")))
    throw new Error("untrace did not give back the source");
  console.log("Every byte is as it was.");
  codemod(["replace", "this.total += $N", "this.total = Math.round(this.total + $N)", "src", "--dry-run"]);
  codemod(["clean", "--dry-run"]);
} finally {
  rmSync(copy, { recursive: true, force: true });
}
