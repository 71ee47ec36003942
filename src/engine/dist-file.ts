import { createRequire } from "node:module";

/** The path of a built file of this package, whether the caller runs from the source or from a bundle. */
export function distFile(name: string): string {
  return createRequire(import.meta.url).resolve(`#dist/${name}`);
}
