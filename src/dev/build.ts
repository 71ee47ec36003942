import { execSync } from "node:child_process";
import { rmSync } from "node:fs";
import { type BuildOptions, build } from "esbuild";

/** Modules that Node loads from this package. Bundling them keeps start-up short. */
const modules: Record<string, string> = {
  cli: "src/cli/main.ts",
  index: "src/index.ts",
  runtime: "src/runtime/index.ts",
  debug: "src/debugger/index.ts",
  otel: "src/otel/index.ts",
  register: "src/record/register.ts",
  "register-hooks": "src/record/register-hooks.ts",
  vite: "src/record/vite.ts",
  vitest: "src/testing/vitest.ts",
  "vitest-setup": "src/testing/vitest-setup.ts",
  "loader-hooks": "src/engine/transform/loader-hooks.ts",
};

/** Files with no imports left, which are copied into users' projects. */
const standalone: Record<string, string> = {
  trace: "src/runtime/standalone.ts",
  hooks: "src/debugger/standalone.ts",
  "debug-worker": "src/debugger/worker.ts",
};

const shared: BuildOptions = { bundle: true, outdir: "dist", platform: "node", target: "es2022", logLevel: "warning" };

rmSync("dist", { recursive: true, force: true });
await Promise.all([
  build({ ...shared, entryPoints: modules, format: "esm", splitting: true, packages: "external" }),
  build({ ...shared, entryPoints: standalone, format: "cjs", outExtension: { ".js": ".cjs" } }),
  build({
    ...shared,
    entryPoints: { page: "src/view/page/main.ts", "page-style": "src/view/page/style.css" },
    platform: "browser",
    minify: true,
  }),
]);
execSync("tsc --emitDeclarationOnly --noCheck", { stdio: "inherit" });
