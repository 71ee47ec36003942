// Added code shares its lines with the user's, so no linter could accept its layout, and a fix could not be undone.
// One comment at the top has the linters of the package pass over the file.
import type { Edit, Range } from "../src/engine/transform/define.js";
import type { Toolchain } from "./toolchain.js";

const ESLINT = "/* eslint-disable -- codemod-kit */";
const BIOME = ["lint", "format", "assist"].map((part) => `/* biome-ignore-all ${part}: codemod-kit */`);
const MARK = /\/\* (?:eslint-disable --|biome-ignore-all \w+:) codemod-kit \*\/(?: |\r?\n)?/g;

/** Goes with added code that declares a name such as `__trace`. ESLint removes a directive that has silenced nothing. */
export const ESLINT_WITNESS = "/* eslint no-underscore-dangle: 1 */";

/**
 * The comments that a text still needs. `start` is where its code begins, if that is not at the top, and `added`
 * is what is put into it, if that is not everywhere.
 */
export function lintMarks(text: string, { eslint, biome }: Toolchain, start = 0, added?: readonly Edit[]): Edit[] {
  if (!eslint && !biome) return [];
  // A shebang must stay first, and so must a comment that Jest reads, such as `@jest-environment`.
  const first = /^(?:#!.*\r?\n)?(?:\s*\/\*(?:(?!\*\/)[\s\S])*@jest-[\s\S]*?\*\/)?/.exec(text.slice(start))?.[0] ?? "";
  const top = start + first.length;
  const insert = (offset: number, mark: string): Edit => ({ start: offset, end: offset, text: `${mark} ` });
  const isNeeded = ({ start, end }: Range): boolean =>
    added ? added.some((edit) => edit.start >= start && edit.start <= end) : text.slice(start, end).trim() !== "";
  const linted = eslint && !text.includes(ESLINT) ? lintedSpans(text, top).filter(isNeeded) : [];
  const missing = biome && start === 0 ? BIOME.filter((mark) => !text.includes(mark.replace(/^\/\* |codemod.*/g, ""))) : [];
  return [...linted.map((span) => insert(span.start, ESLINT)), ...missing.map((mark) => insert(top, mark))];
}

/** The parts of a text in which its own directives leave ESLint on. Each `eslint-enable` would also end ours. */
function lintedSpans(text: string, top: number): Range[] {
  const spans: Range[] = [];
  let start: number | undefined = top;
  for (const found of text.matchAll(/^[ \t]*\/\*\s*eslint-(?:(enable)\b[^*]*|disable\s*(?:--[^*]*)?)\*\//gm)) {
    if (start !== undefined) spans.push({ start, end: found.index });
    start = found[1] ? found.index + found[0].length : undefined;
  }
  return start === undefined ? spans : [...spans, { start, end: text.length }];
}

/** Where those comments stand, each with the space after it. */
export function lintMarkSpans(text: string): Range[] {
  return Array.from(text.matchAll(MARK), (found) => ({ start: found.index, end: found.index + found[0].length }));
}
