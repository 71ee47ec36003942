import type { LoadFnOutput } from "node:module";
import { fileURLToPath } from "node:url";
import { looksTraced } from "../../../transforms/untrace/looks-traced.js";
import { shownPath } from "../../engine/files/paths.js";
import { isComponent } from "../../engine/transform/component.js";
import { printable } from "../../runtime/format.js";
import { readText } from "../files.js";
import type { TracedText } from "./tracer.js";

/** Traces the files that it wants. */
export interface FileTracer {
  wants(path: string): boolean;
  trace(path: string, text: string): Pick<TracedText, "code" | "map" | "warnings">;
}

/** A file's text on disk, and the text to run in its place. */
export interface Substitute {
  path: string;
  original: string;
  traced: string;
  warn(message: string): void;
}

/** Gives the substitute for a path or URL that Node is about to load, if there is one. */
export type SubstituteFor = (file: unknown) => Substitute | undefined;

/** The path that a loader means by a path or a URL. */
export function pathOf(file: unknown): string | undefined {
  if (typeof file !== "string" && !(file instanceof URL)) return undefined;
  if (String(file).startsWith("file:")) return fileURLToPath(file);
  return typeof file === "string" && !/^\w\w+:/.test(file) ? file : undefined;
}

export function substitutes(tracer: FileTracer, warn: (message: string) => void): SubstituteFor {
  // One file passes several hooks in a row.
  let last: Substitute | undefined;
  return (file) => {
    const path = pathOf(file);
    // A component cannot end in a comment with its map. A file that cannot be read is for the loader to report.
    const original = path !== undefined && tracer.wants(path) && !isComponent(path) ? readText(path) : undefined;
    if (path === undefined || original === undefined) return undefined;
    if (last?.path === path && last.original === original) return last;
    const { code, warnings } = tracer.trace(path, original);
    for (const message of warnings) warn(message);
    last = code === undefined ? undefined : { path, original, traced: code, warn };
    return last;
  };
}

/** The substitute as a read with these options would give it. */
export function asRead({ traced }: Substitute, options: unknown): string | Buffer {
  const encoding = typeof options === "string" ? options : (options as { encoding?: string } | undefined)?.encoding;
  return encoding ? traced : Buffer.from(traced);
}

/** What to run, given the text that the loaders came up with. Text that one of them compiled is theirs. */
export function textToRun(text: string, { path, original, traced, warn }: Substitute): string {
  if (text.replace(/^\ufeff/, "") === original.replace(/^\ufeff/, "")) return traced;
  if (text !== traced && !looksTraced(text)) {
    warn(printable(`${shownPath(path)} is not traced, as another loader read it first`));
  }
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
