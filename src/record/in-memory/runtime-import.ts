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

/** Before the other imports, which may run this file's code in a cycle. */
export function importRuntime(path: string, text: string, runtime: RuntimeImport): Edit {
  const ts = typescript();
  const file = parseSource(path, text, { parents: false });
  const insert = (start: number, added: string): Edit => ({ start, end: start, text: added });
  const imported = `import "${runtime.specifier}";`;
  const first = file.statements.find((node) => !isDirective(node) && !(isComponent(path) && ts.isBlock(node)));
  if (isComponent(path))
    return insert(first?.getStart(file) ?? readComponent(path, text).blocks[0]?.start ?? 0, imported);
  if (!ts.isExternalModule(file) && (/\.c[jt]s$/.test(path) || /\brequire\(|\bexports\b/.test(text))) {
    return insert(first?.getStart(file) ?? 0, `require(${JSON.stringify(runtime.path)});`);
  }
  // It shares no line with other code, whose columns Vite would get wrong when it lifts the import.
  const firstImport = file.statements.find((node) => ts.isImportDeclaration(node) || ts.isExportDeclaration(node));
  return firstImport ? insert(firstImport.getStart(file), imported) : insert(text.length, `\n${imported}`);
}
