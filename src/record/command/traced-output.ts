// What a command made of traced source while it ran: copies of it, and build output.

import { statSync } from "node:fs";
import { shownPath } from "../../engine/files/paths.js";
import { findFiles } from "../../engine/find/find.js";
import { isComponent } from "../../engine/transform/component.js";
import { RUNTIME_KEY } from "../../runtime/table.js";
import { readText } from "../files.js";

const CODE = /\.(?:[cm]?[jt]s|[jt]sx|html|vue|svelte)$/;
const COVERAGE_PAGE = /(?:^|\/)coverage\/.*\.html$/;
/** File times can lag behind the clock. */
const SLACK_MILLISECONDS = 50;

/** The traced files, other than the known ones, that were written or renamed since `began`. */
export function newTracedFiles(began: number, known: ReadonlySet<string>): string[] {
  const isNew = (path: string): boolean =>
    (statSync(path, { throwIfNoEntry: false })?.ctimeMs ?? 0) > began - SLACK_MILLISECONDS;
  const selects = (path: string): boolean =>
    CODE.test(path) && !known.has(path) && !COVERAGE_PAGE.test(shownPath(path)) && isNew(path);
  return findFiles(["."], { gitignore: false, selects }).files.filter((path) => readText(path)?.includes(RUNTIME_KEY));
}

/** The function at the end of a traced file. It lists that file's guards, and no compiler leaves it as it is. */
export function footerOf(path: string, text: string): string | undefined {
  const start = text.lastIndexOf("function __trace");
  return start < 0 ? undefined : text.slice(start, text.indexOf(isComponent(path) ? "</script" : "\n}", start));
}

/** A warning that names, for each file of build output, the outermost folder that holds none of the source. */
export function outputWarning(output: readonly string[], sources: readonly string[]): string {
  const foldersOf = (path: string): string[] =>
    [...shownPath(path).matchAll(/\//g)].map(({ index, input }) => input.slice(0, index + 1));
  const withSource = new Set(sources.flatMap(foldersOf));
  const placeOf = (path: string): string => foldersOf(path).find((one) => !withSource.has(one)) ?? shownPath(path);
  const places = [...new Set(output.map(placeOf))];
  const listed = places.length > 5 ? [...places.slice(0, 4), `${places.length - 4} more places`] : places;
  return `warning: build output is left traced in ${listed.join(", ")}. Build again before you ship it, or run \`codemod untrace\` if it is source.`;
}
