// Added code shares its lines with the user's, so no linter could accept its layout, and a fix could not be undone.
// One comment at the top has the linters of the package pass over the file.
import type { Edit, Range } from "../src/engine/transform/define.js";
import type { Toolchain } from "./toolchain.js";

const ESLINT = "/* eslint-disable -- codemod-kit */";
const BIOME = ["lint", "format", "assist"].map((part) => `/* biome-ignore-all ${part}: codemod-kit */`);
const MARK = /\/\* (?:eslint-disable --|biome-ignore-all \w+:) codemod-kit \*\/(?: |\r?\n)?/g;

/** Goes with added code that declares a name such as `__trace`. ESLint removes a directive that has silenced nothing. */
export const ESLINT_WITNESS = "/* eslint no-underscore-dangle: 1 */";

/** The comments that a text still needs. `start` is where its code begins, if that is not at the top. */
export function lintMarks(text: string, { eslint, biome }: Toolchain, start = 0): Edit[] {
  const marks = [
    ...(eslint && !/\/\*\s*eslint-disable\s*(\*\/|--)/.test(text) ? [ESLINT] : []),
    ...(biome && start === 0 ? BIOME.filter((mark) => !text.includes(mark.replace(/^\/\* |codemod.*/g, ""))) : []),
  ];
  if (marks.length === 0) return [];
  // A shebang must stay first, and so must a comment that Jest reads, such as `@jest-environment`.
  const first = /^(?:#!.*\r?\n)?(?:\s*\/\*(?:(?!\*\/)[\s\S])*@jest-[\s\S]*?\*\/)?/.exec(text.slice(start))?.[0] ?? "";
  const insert = (offset: number, added: string[]): Edit => ({
    start: offset,
    end: offset,
    text: `${added.join(" ")} `,
  });
  const enables = marks.includes(ESLINT) ? [...text.matchAll(/^[ \t]*\/\*\s*eslint-enable\b[^*]*\*\//gm)] : [];
  return [
    insert(start + first.length, marks),
    ...enables.map((found) => insert(found.index + found[0].length, [ESLINT])),
  ];
}

/** Where those comments stand, each with the space after it. */
export function lintMarkSpans(text: string): Range[] {
  return Array.from(text.matchAll(MARK), (found) => ({ start: found.index, end: found.index + found[0].length }));
}
