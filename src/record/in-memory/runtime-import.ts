import { isComponent, readComponent } from "../../engine/transform/component.js";
import type { Edit } from "../../engine/transform/define.js";
import { isDirective, parseSource } from "../../engine/transform/parse.js";
import { typescript } from "../../engine/transform/typescript.js";

/** What loads the runtime, for code that cannot count on its being loaded. */
export interface RuntimeImport {
  specifier: string;
  /** For CommonJS. */
  path: string;
}

/** After the directives, which must stay first, and before the imports, which may run this file's code in a cycle. */
export function importRuntime(path: string, text: string, runtime: RuntimeImport): Edit {
  const file = parseSource(path, text, { parents: false });
  const blocks = isComponent(path) ? readComponent(path, text).blocks : undefined;
  const first = file.statements.find((node) => !isDirective(node) && (!blocks || !typescript().isBlock(node)));
  const start = first?.getStart(file) ?? blocks?.[0]?.start ?? 0;
  const isCommonJs =
    !blocks && !typescript().isExternalModule(file) && (/\.c[jt]s$/.test(path) || /\brequire\(|\bexports\b/.test(text));
  const added = isCommonJs ? `require(${JSON.stringify(runtime.path)});` : `import "${runtime.specifier}";`;
  return { start, end: start, text: added };
}
