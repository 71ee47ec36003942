import Module, { createRequire } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { compile, redirect } from "./compile-module.js";

type Resolve = (request: string, parent?: { filename?: string | null }, ...rest: unknown[]) => string;
type Compilable = NodeJS.Module & { _compile(source: string, path: string, format?: string): void };

/** Does for `require` what the module hooks do for `import`, since those of `module.register` do not reach it. */
export function hookRequire(): void {
  const loader = Module as unknown as { _resolveFilename: Resolve };
  const resolve = loader._resolveFilename;
  loader._resolveFilename = (request, parent, ...rest): string => {
    const url = parent?.filename ? redirect(request, pathToFileURL(parent.filename).href) : undefined;
    return url ? fileURLToPath(url) : resolve.call(Module, request, parent, ...rest);
  };
  for (const ending of [".ts", ".cts", ".tsx"]) {
    createRequire(import.meta.url).extensions[ending] = (module, path): void => {
      const compiled = compile(pathToFileURL(path).href, undefined, { commonJs: true });
      (module as Compilable)._compile(String(compiled?.source), path, "commonjs");
    };
  }
}
