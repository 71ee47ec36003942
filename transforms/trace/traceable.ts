import { isComponent } from "../../src/engine/transform/component.js";
import { isDeclaration, isScript } from "../../src/engine/transform/parse.js";

/** Whether a path names source that can be traced. */
export function isTraceable(path: string): boolean {
  return (isScript(path) && !isDeclaration(path)) || isComponent(path);
}

export function whyNotTraceable(path: string): string {
  return isDeclaration(path) ? "it is a declaration file" : "it is not JavaScript, TypeScript, Vue or Svelte";
}

/** Whether a path from the package's root is that of a test or a config, whose functions are seldom of interest. */
export function isTestOrConfig(path: string): boolean {
  return /(^|\/)(__tests__|__mocks__|tests?|e2e)\/|(^|[./-])(tests?|spec|test-d|cy|stories)\.\w+$|\.(config|conf|setup)\.\w+$|(^|\/)\.\w+rc\.\w+$/.test(
    path,
  );
}
