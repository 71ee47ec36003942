import { readFileSync } from "node:fs";
import type { LoadFnOutput } from "node:module";
import { fileURLToPath } from "node:url";
import { looksTraced } from "../../../transforms/untrace/index.js";
import { shownPath } from "../../engine/files/paths.js";
import { printable } from "../../runtime/format.js";
import { warnOnce } from "../../runtime/host.js";
import { withInlineMap } from "./inline-map.js";
import { MemoryTracer } from "./tracer.js";

/** A file's text on disk, and the text to run in its place. */
export interface Substitute {
  path: string;
  original: string;
  traced: string;
}

// The import above would follow a later change to `fs.readFileSync`, and read back a substitute.
const read = readFileSync;

const warn = (message: string): void => warnOnce(message, message);

/** The path that a loader means by a path or a URL. */
export function pathOf(file: unknown): string | undefined {
  if (typeof file !== "string" && !(file instanceof URL)) return undefined;
  if (String(file).startsWith("file:")) return fileURLToPath(file);
  return typeof file === "string" ? file : undefined;
}

/** Gives the substitute for a file that Node is about to load, if it holds anything to trace. */
export function substitutes(root: string): (file: unknown) => Substitute | undefined {
  const tracer = new MemoryTracer(root);
  // One file passes several hooks in a row.
  let last: Substitute | undefined;
  return (file) => {
    const path = pathOf(file);
    const original = path !== undefined && tracer.wants(path) ? textOf(path) : undefined;
    if (path === undefined || original === undefined) return undefined;
    if (last?.path === path && last.original === original) return last;
    const traced = tracer.trace(path, original, warn);
    last = traced && { path, original, traced: withInlineMap(traced, path) };
    return last;
  };
}

function textOf(path: string): string | undefined {
  try {
    return read(path, "utf8");
  } catch {
    // The loader reports it, or has the file from somewhere else.
    return undefined;
  }
}

/** The substitute as a read with these options would give it. */
export function asRead({ traced }: Substitute, options: unknown): string | Buffer {
  const encoding = typeof options === "string" ? options : (options as { encoding?: string } | undefined)?.encoding;
  return encoding ? traced : Buffer.from(traced);
}

/** What to run, given the text that the loaders came up with. Text that one of them compiled is theirs. */
export function textToRun(text: string, { path, original, traced }: Substitute): string {
  if (text.replace(/^\ufeff/, "") === original.replace(/^\ufeff/, "")) return traced;
  if (!looksTraced(text)) warn(printable(`${shownPath(path)} is not traced, as another loader read it first`));
  return text;
}

/** {@link textToRun} for the result of a `load` hook. */
export function loadedToRun(loaded: LoadFnOutput, substitute: Substitute): LoadFnOutput {
  const { source } = loaded;
  // With this mark, the source only tells Node the names of the exports, and `require` reads the file again.
  if (!source || Reflect.get(loaded, "shouldBeReloadedByCJSLoader")) return loaded;
  const text = typeof source === "string" ? source : new TextDecoder().decode(source);
  return { ...loaded, source: textToRun(text, substitute) };
}
