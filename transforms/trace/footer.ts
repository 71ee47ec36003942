import type { Range } from "../../src/engine/transform/define.js";
import { typescript } from "../../src/engine/transform/typescript.js";
import { RUNTIME_KEY, type Table } from "../../src/runtime/table.js";
import { NO_COVERAGE, noLineCoverage } from "../coverage-marks.js";
import { ESLINT_WITNESS } from "../lint-marks.js";
import { SUPPORT_FOLDER } from "../support-folder.js";
import type { Draft } from "./draft.js";
import type { Loader } from "./loader.js";
import { quote } from "./parameters.js";

const WIDTH = 120;

// This form takes its type from the declared return type alone, as the `return` itself would. That type can get lost
// on its way through an `await`, so what `retAwaited` falls back on asks for nothing.
const DECLARED = "<T>(x: [T][T extends any ? 0 : never]): T";
const SAME = "<T>(x: T): T";
const SIGNATURES: Record<string, string[]> = {
  ret: [DECLARED, SAME],
  retAwaited: [DECLARED, "(x: unknown): any"],
  // The second form is for a function whose parameters wait for their types, where a type parameter is expected.
  pass: [SAME, "<T>(x: T | Function): T"],
  woke: ["(x?: unknown): any"],
  away: [SAME],
  back: [SAME],
  each: [SAME],
  never: [": never"],
};

/**
 * Adds the function that the guards call. It is hoisted, so it works in an import cycle. Without a `loader`, the
 * runtime must be loaded some other way. In a component's `block` it takes no line, as markup may follow.
 */
export function appendFooter(draft: Draft, table: Table, loader: Loader | undefined, block: Range | undefined): void {
  const { text } = draft;
  const lines = helperLines(draft, table, loader, block !== undefined);
  const witness = loader && draft.toolchain.eslint ? ` ${ESLINT_WITNESS}` : "";
  const isInBlock = ({ end }: { end: number }): boolean => !block || (end > block.start && end <= block.end);
  // Before the other imports, which may call this file's functions in a cycle.
  const firstImport = draft.file.statements.find((node) => typescript().isImportDeclaration(node) && isInBlock(node));
  if (loader?.imported && firstImport) draft.insert(draft.start(firstImport), `${loader.imported} `);
  const imported = loader?.imported && !firstImport ? `${loader.imported} ` : "";

  if (block) {
    const last = draft.file.statements.findLast(isInBlock);
    const code = `${imported}${NO_COVERAGE}${witness} ${lines.map((line) => line.trim()).join(" ")}`;
    const rest = text.slice(last?.end ?? block.start, block.end);
    if (/[\r\n][ \t]*$/.test(rest) || !last) draft.insert(block.end, code);
    else {
      draft.terminate(last);
      draft.insert(last.end, code);
    }
    return;
  }
  const lineEnd = /\r?\n/.exec(text)?.[0] ?? "\n";
  const code = [`${imported}${noLineCoverage(lines.length)} ${NO_COVERAGE}${witness}`, ...lines].join(lineEnd);
  draft.insert(text.length, lineEnd + code + (text.endsWith("\n") ? lineEnd : ""));
}

function helperLines(draft: Draft, table: Table, loader: Loader | undefined, isOneLine: boolean): string[] {
  const { helper } = draft.names;
  const { isTypeScript } = draft;
  const isChecked = draft.isTyped || draft.toolchain.hasCompiler;
  const any = (name: string): string =>
    isTypeScript ? `${name}: any` : isChecked ? `/** @type {any} */ ${name}` : name;
  const attempt = (code: string): string[] =>
    isChecked && !isOneLine ? ["try { // @ts-ignore", `  ${code} } catch {}`] : [`try { ${code} } catch {}`];
  const warning = quote(`codemod-kit: no trace; ${remedy(loader)}`);
  const load = [
    ...(loader?.attempts.flatMap(attempt) ?? []),
    ...(loader?.search ?? []),
    ...tableLines(`if (host.${RUNTIME_KEY}) return host.${RUNTIME_KEY}.attach(`, table),
    `try { host.__codemodKitOff || host.console.warn(host.__codemodKitOff = ${warning}); } catch {}`,
    `return () => new host.Proxy({}, { get: () => (${any("x")}) => x });`,
  ];
  const last = isTypeScript ? "args?: any" : any(isChecked ? "args = void 0" : "args");
  const head = `function ${helper}(${any("site")}, ${any("self")}, ${last})`;
  const own = isTypeScript ? `(${helper} as any)` : isChecked ? any(`(${helper})`) : helper;
  const [cast, castEnd] =
    draft.isTyped && !isTypeScript ? [`/** @type {{ ${guardType(draft).join(" ")} }} */ (`, ")"] : ["", ""];
  return [
    ...(isTypeScript ? enclosed(`${head}: { `, guardType(draft), " } {") : [`${head} {`]),
    `  return ${cast}(${own}.enter ??= ((${any("host")}) => {${isOneLine ? "" : " // `codemod untrace` takes all this out."}`,
    ...load.map((line) => `    ${line}`),
    `  })(globalThis))(site, self, args)${castEnd};`,
    "}",
  ];
}

function remedy(loader: Loader | undefined): string {
  if (!loader) return "the runtime is not loaded here";
  return `copy ${SUPPORT_FOLDER}/ along or trace again${loader.search.length > 0 ? " (Deno: --allow-read --allow-env)" : ""}`;
}

/** The members of the guard's type that this file uses. It is spelt out, so that a build needs no support folder. */
function guardType(draft: Draft): string[] {
  return [...draft.methods].sort().flatMap((name) => (SIGNATURES[name] ?? [": any"]).map((type) => `${name}${type};`));
}

function tableLines(opening: string, { guards = [], ...settings }: Table): string[] {
  const given = Object.entries(settings).flatMap(([key, value]) => (value ? `${key}: ${quote(value)}, ` : []));
  const rows = guards.flatMap(([name, line, column, ...members]) => [
    `[${quote(name)},${line},${column},`,
    ...members.map((row, index) => quote(row) + (index === members.length - 1 ? "]," : ",")),
  ]);
  return enclosed(`${opening}{ ${given.join("")}guards: [`, rows, "] });");
}

/** One line if it fits, or else the parts on lines of their own. */
function enclosed(opening: string, parts: string[], closing: string): string[] {
  const line = opening + parts.join(" ") + closing;
  return line.length <= WIDTH ? [line] : [opening.trimEnd(), ...wrapped(parts), closing.trimStart()];
}

/** Indented lines that hold as many parts each as fit. */
function wrapped(parts: string[]): string[] {
  const lines: string[] = [];
  for (const part of parts) {
    const last = lines.at(-1);
    if (last && last.length + part.length < WIDTH - 4) lines[lines.length - 1] = `${last} ${part}`;
    else lines.push(`  ${part}`);
  }
  return lines;
}
