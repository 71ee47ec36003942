import { cpSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { compile } from "../support/compiler.js";
import { installed, project } from "../support/project.js";

const SETTINGS = {
  zod: { module: "nodenext", types: [] },
  rxjs: { module: "preserve", lib: ["esnext", "dom"], types: [] },
  effect: { module: "nodenext", lib: ["es2022", "dom", "dom.iterable"], types: [], exactOptionalPropertyTypes: true },
};

test.each(["zod", "rxjs", "effect"])(
  "the source of %s gains no type error, keeps its declarations and untraces exactly",
  (name) => {
    const compilerOptions = {
      strict: true,
      skipLibCheck: true,
      noUnusedLocals: true,
      rootDir: "src",
      ...SETTINGS[name],
    };
    const copy = project({
      "package.json": '{"type":"module"}',
      "tsconfig.json": JSON.stringify({ compilerOptions, include: ["src"], exclude: ["**/tests", "**/benchmarks"] }),
    });
    cpSync(installed(`${name}/src`), copy.path("src"), { recursive: true });
    symlinkSync(installed(""), copy.path("node_modules"));
    const original = copy.snapshot("src");
    const plain = compile(copy);

    for (const flags of [["--functions"], ["--events", "all"]]) {
      const run = copy.codemod(["trace", "src", ...flags]);
      expect(run.stdout).toMatch(/\(\d{3,} members in \d{2,} classes[,;)]/);
      const skipped = (run.stdout + run.stderr).match(/is not traced/g) ?? [];
      expect(skipped.length).toBeLessThan(name === "effect" && flags[0] === "--functions" ? 25 : 1);
      const traced = compile(copy);
      expect(traced.errors).toBe(plain.errors);
      if (flags[0] === "--functions") expect(traced.declarations).toEqual(plain.declarations);
    }

    expect(copy.codemod(["untrace"]).status).toBe(0);
    expect(copy.snapshot("src")).toEqual(original);
  },
  600_000,
);
