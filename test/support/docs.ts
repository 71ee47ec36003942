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

/** The commands of a console block, each with the output that it shows. */
export const stepsOf = (text) =>
  text
    .split(/^\$ /m)
    .slice(1)
    .map((step) => ({ line: step.split("\n")[0], shown: step.slice(step.indexOf("\n") + 1) }));

/** A pattern for the output that a page shows. `…` stands for any text, and a time for any other time. */
export function shownOutput(text) {
  const literal = (part) => part.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&").replace(/\d[\d\\.]*(µs|ms)/g, "[\\d.]+[µm]?s");
  return new RegExp(`^${text.split(/…\n?/).map(literal).join(".*")}$`, "s");
}
