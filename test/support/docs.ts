import { readFileSync } from "node:fs";
import { join } from "node:path";
import { repository } from "./project.js";

/** The code blocks of a page under docs/. One that opens with `ts file=a.ts` has a `file`. */
export const blocksOf = (page) =>
  [...readFileSync(join(repository, "docs", page), "utf8").matchAll(/^```(\w+)(?: file=(\S+))?\n(.*?)^```$/gms)].map(
    ([, language, file, text]) => ({ language, file, text }),
  );

/** The files that a page has its reader write. */
export const filesOf = (page) =>
  Object.fromEntries(blocksOf(page).flatMap(({ file, text }) => (file ? [[file, text]] : [])));
