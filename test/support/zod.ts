import { cpSync } from "node:fs";
import { installed } from "./project.js";

/** The arguments that trace all of zod's `src/v3` except its tests. */
export const ZOD_SOURCES = ["src/v3", "!src/v3/tests/**"];

/** Copies zod's `src/v3` into a project, set up so that `vitest run` runs zod's own tests against that source. */
export function copyZod(project) {
  cpSync(installed("zod/src/v3"), project.path("src/v3"), { recursive: true });
  const compilerOptions = { module: "nodenext", strict: true, declaration: true, types: [], rootDir: "src" };
  project.write({
    "package.json": JSON.stringify({ name: "zod-copy", private: true, type: "module" }),
    "tsconfig.json": JSON.stringify({ compilerOptions, include: ["src"], exclude: ["**/tests", "**/benchmarks"] }),
    "vitest.config.js": `export default ${JSON.stringify({
      resolve: { alias: { "zod/v3": project.path("src/v3/index.ts") } },
      test: { testTimeout: 60_000 },
    })};`,
  });
}
