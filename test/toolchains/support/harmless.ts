import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { expect } from "vitest";

/** What the toolchains themselves write. */
const OUTPUT = /^(node_modules|dist|out|coverage|\.next|\.swc|next-env\.d\.ts|.*\.tsbuildinfo)$/;

/** The bytes of every file that the user wrote, and of any that we left. */
export function sourcesOf(app, folder = app.root) {
  const entries = readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !OUTPUT.test(name));
  return Object.assign(
    {},
    ...entries.map((entry) => {
      const path = join(folder, entry.name);
      const name = relative(app.root, path);
      return entry.isDirectory() ? { [name]: null, ...sourcesOf(app, path) } : { [name]: readFileSync(path, "latin1") };
    }),
  );
}

/** Runs a command line that must succeed, and gives all that it printed. */
export function succeed(app, line, options = undefined) {
  const { status, stdout, stderr } = app.sh(line, options);
  expect(status, `${line}\n${stdout}${stderr}`).toBe(0);
  return stdout + stderr;
}

/**
 * The promise of `codemod trace`, without and with `--functions`. `observe` runs the project's own commands, and gives
 * a `result` that must equal the plain one, and the `log` in which the trace must show: the lines in `classes`, and
 * with `--functions` those in `functions` too. Gives the plain result.
 */
export async function expectHarmless(app, observe, { paths = ["src"], classes, functions, warns = undefined }) {
  const plain = await observe({ traced: false });
  expect(plain.log).not.toContain(classes[0] ?? functions[0]);
  const before = sourcesOf(app);
  for (const flags of [[], ["--functions"]]) {
    const tracing = app.codemod(["trace", ...paths, ...flags]);
    expect(tracing.status, tracing.stdout + tracing.stderr).toBe(0);
    if (warns) expect(tracing.stdout + tracing.stderr).toMatch(warns);
    const traced = await observe({ traced: true });
    expect(traced.result, traced.log).toEqual(plain.result);
    for (const line of flags.length > 0 ? [...classes, ...functions] : classes) expect(traced.log).toContain(line);
    expect(traced.log).not.toContain("codemod-kit:");
    expect(app.codemod(["untrace"]).status).toBe(0);
    expect(sourcesOf(app)).toEqual(before);
  }
  return plain.result;
}
