import { RUNTIME_KEY, type Table } from "../../src/runtime/table.js";
import { SUPPORT_FOLDER } from "../support-folder.js";
import type { Draft } from "./draft.js";
import { quote } from "./parameters.js";

export const RUNTIME_FILE = "trace.cjs";

// The first form of `ret` takes its type from the declared return type alone, as the `return` itself would. That type
// can get lost on its way through an `await`, so what `retAwaited` falls back on asks for nothing.
const DECLARED = "<T>(value: [T][T extends any ? 0 : never]): T";
const GUARD_TYPE =
  `{ ret${DECLARED}; ret<T>(value: T): T; retAwaited${DECLARED}; never: never } & ` +
  '{ [K in "away" | "back" | "each"]: <T>(value: T) => T } & ' +
  '{ [K in "retAwaited" | "raise" | "end" | "endExpression" | "woke"]: (value?: unknown) => any }';

/**
 * Adds the function that the guards call. It is hoisted, so it works in an import cycle, and it imports nothing, so
 * the file stays the kind of module that it was. Without `runtimePath`, the runtime must be loaded some other way.
 */
export function appendFooter(draft: Draft, table: Table, runtimePath: string | undefined): void {
  const { helper } = draft.names;
  const any = (name: string): string => (draft.isTypeScript ? `${name}: any` : `/** @type {any} */ ${name}`);
  const { classes, ...settings } = table;
  const call = "own.enter(site, self, args)";
  const lines = [
    draft.isTypeScript
      ? `function ${helper}(site: number, self: unknown, args?: unknown): ${GUARD_TYPE} {`
      : `function ${helper}(${["site", "self", "args = void 0"].map(any).join(", ")}) {`,
    "  // Added by `codemod trace`. `codemod untrace` removes this function and every use of it.",
    `  const ${any("own")} = ${helper};`,
    `  if (!own.enter) own.enter = ((${any("host")}) => {`,
    ...(runtimePath === undefined ? [] : loaderLines(runtimePath, any)),
    `    return host.${RUNTIME_KEY}.attach({ ${quote(settings).slice(1, -1)}, "classes": [`,
    ...classes.map((row) => `      ${quote(row)},`),
    "    ] });",
    "  })(globalThis);",
    `  return ${draft.isTypeScript ? call : `/** @type {${GUARD_TYPE}} */ (${call})`};`,
    "}",
  ];
  const lineEnd = /\r?\n/.exec(draft.text)?.[0] ?? "\n";
  draft.insert(draft.text.length, lineEnd + lines.join(lineEnd) + (draft.text.endsWith("\n") ? lineEnd : ""));
}

/**
 * CommonJS and bundlers follow the `require`. An ES module, or a build in another folder, looks upward from its own
 * place and from the working folder. With no runtime anywhere, the guards do nothing and the program still runs.
 */
function loaderLines(runtimePath: string, any: (name: string) => string): string[] {
  const loaded = `host.${RUNTIME_KEY}`;
  const path = `${SUPPORT_FOLDER}/${RUNTIME_FILE}`;
  return [
    "    try {",
    "      // biome-ignore lint/suspicious/noTsIgnore: not every project declares `require`",
    "      // @ts-ignore",
    `      ${loaded} || require(${quote(runtimePath)});`,
    "    } catch {}",
    String.raw`    for (const from of ${loaded} ? [] : [/(?:\(|at )((?:file:|\w:|\/).*):\d+:\d+/.exec(new host.Error().stack)?.[1], host.process?.cwd?.() + "/"])`,
    `      for (let up = "./"; !${loaded} && up.length < 99; up += "../")`,
    `        try { host.process.getBuiltinModule("module").createRequire(from)(up + "${path}"); } catch {}`,
    `    if (!${loaded}) {`,
    `      ${loaded}Missing = ${loaded}Missing || [host.console?.warn("codemod-kit: no trace, as ${path} could not be loaded")];`,
    `      return () => new host.Proxy({}, { get: () => (${any("value")}) => value });`,
    "    }",
  ];
}
