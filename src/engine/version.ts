import { createRequire } from "node:module";

/** The version of this package. */
export function version(): string {
  return (createRequire(import.meta.url)("codemod-kit/package.json") as { version: string }).version;
}
