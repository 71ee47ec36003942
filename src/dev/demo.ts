// `npm start`: the main job, on a copy of the sample project.
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const SAMPLE = resolve("fixtures/shop");
const copy = mkdtempSync(join(tmpdir(), "codemod-kit-demo-"));

function show(command: string, args: string[]): void {
  console.log(`\n$ ${command}`);
  execFileSync(process.execPath, args, { cwd: copy, stdio: ["ignore", 1, 1] });
}

function codemod(...args: string[]): void {
  const words = args.map((word) => (word.includes("*") ? `'${word}'` : word));
  show(`codemod ${words.join(" ")}`, [resolve("dist/cli.js"), ...args]);
}

function contents(folder: string): string {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = files.map((entry) => join(entry.parentPath, entry.name)).sort();
  return JSON.stringify(paths.map((path) => [path.slice(folder.length), readFileSync(path, "latin1")]));
}

try {
  cpSync(SAMPLE, copy, { recursive: true });
  console.log("Working on a copy of fixtures/shop.");
  codemod("trace", "src/**/*.ts");
  show("node --import tsx src/main.ts", ["--import", import.meta.resolve("tsx"), "src/main.ts"]);
  codemod("untrace");
  if (contents(copy) !== contents(SAMPLE)) throw new Error("untrace did not give back the original project");
  console.log("Every byte is as it was.");
  codemod("clean", "--dry-run");
} finally {
  rmSync(copy, { recursive: true, force: true });
}
