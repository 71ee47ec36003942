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

/** CommonJS that `require` loads at once, in any thread: what `record` puts into its command, and the tracer. */
const required: Record<string, string> = {
  "record-preload": "src/record/preload.ts",
  tracer: "src/record/in-memory/tracer.ts",
};

const shared: BuildOptions = { bundle: true, outdir: "dist", platform: "node", target: "es2022", logLevel: "warning" };

rmSync("dist", { recursive: true, force: true });
await Promise.all([
  build({ ...shared, entryPoints: modules, format: "esm", splitting: true, packages: "external" }),
  build({ ...shared, entryPoints: standalone, format: "cjs", outExtension: { ".js": ".cjs" } }),
  build({
    ...shared,
    entryPoints: required,
    format: "cjs",
    outExtension: { ".js": ".cjs" },
    packages: "external",
    define: { "import.meta.url": "importMetaUrl" },
    banner: { js: '"use strict"; const importMetaUrl = require("node:url").pathToFileURL(__filename).href;' },
  }),
  // Vitest gets this as text, so it can have no chunks.
  build({
    ...shared,
    entryPoints: { "record-vitest": "src/record/runners/vitest-setup.ts" },
    format: "esm",
    outExtension: { ".js": ".mjs" },
    packages: "external",
  }),
  build({
    ...shared,
    entryPoints: { page: "src/view/page/main.ts", "page-style": "src/view/page/style.css" },
    platform: "browser",
    minify: true,
  }),
]);
execSync("tsc --emitDeclarationOnly --noCheck", { stdio: "inherit" });
