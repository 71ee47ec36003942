// Added code shares its lines with the user's, so no linter could accept its layout, and a fix could not be undone.
// A comment at the top has the package's linters pass over the file. The file's own suppressions are paused
// meanwhile, as they would count as unused, and a fix would delete them.
import type { ts } from "ts-morph";
import type { Edit, Range } from "../src/engine/transform/define.js";
import { isInLiteral } from "./literals.js";
import type { Toolchain } from "./toolchain.js";

const ESLINT = "/* eslint-disable -- codemod-kit */ ";
const BIOME = ["lint", "format", "assist"].map((part) => `/* biome-ignore-all ${part}: codemod-kit */ `).join("");
const PAUSE = "paused by codemod-kit: ";
const SUPPRESSION = /\/[/*]\s*(?=(?:(?:es|ox)lint-(?:dis|en)able|(biome)-ignore)\b)/g;
const MARK =
  /\/\* (?:eslint-disable --|biome-ignore-all \w+:) codemod-kit \*\/(?: |\r?\n)?|paused by codemod-kit: (?=\w+-)/g;

/** Goes with added code that declares a name such as `__trace`. ESLint removes a directive that has silenced nothing. */
export const ESLINT_WITNESS = "/* eslint no-underscore-dangle: 1 */";

/** Whether `lintMarks` needs the syntax of the whole text. */
export function hasSuppressions(text: string, { eslint, biome }: Toolchain): boolean {
  return (eslint && text.includes("lint-")) || (biome && text.includes("biome-ignore"));
}

/** The edits that a text still needs. `start` is where its code begins, if that is not at the top. */
export function lintMarks(text: string, toolchain: Toolchain, file?: ts.SourceFile, start = 0): Edit[] {
  const { eslint, biome } = toolchain;
  const marks = (eslint ? ESLINT : "") + (biome ? BIOME : "");
  if (marks === "") return [];
  // A shebang must stay first, and so must a comment that Jest reads, such as `@jest-environment`.
  const first = /^(?:#!.*\r?\n)?(?:\s*\/\*(?:(?!\*\/)[\s\S])*@jest-[\s\S]*?\*\/)?/.exec(text.slice(start))?.[0] ?? "";
  const top = start + first.length;
  if (text.startsWith(marks, top)) return [];
  const own = file && hasSuppressions(text, toolchain) ? [...text.matchAll(SUPPRESSION)] : [];
  const paused = own.filter((found) => (found[1] ? biome : eslint) && !isInLiteral(file as ts.SourceFile, found.index));
  const insert = (offset: number, added: string): Edit => ({ start: offset, end: offset, text: added });
  return [insert(top, marks), ...paused.map((found) => insert(found.index + found[0].length, PAUSE))];
}

/** Where those edits stand in a text. */
export function lintMarkSpans(text: string): Range[] {
  if (!text.includes("codemod-kit")) return [];
  return Array.from(text.matchAll(MARK), (found) => ({ start: found.index, end: found.index + found[0].length }));
}
