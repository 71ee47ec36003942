import { statSync } from "node:fs";
import { basename, extname } from "node:path";
import { CodemodError } from "../engine/errors.js";
import { paint } from "../engine/report/paint.js";
import type { Warn } from "./calls.js";
import { findPartings } from "./diff/parting.js";
import { reportPartings } from "./diff/report.js";
import type { Format, Paint } from "./formats/format.js";
import { html } from "./formats/html.js";
import { mermaid } from "./formats/mermaid.js";
import { perfetto } from "./formats/perfetto.js";
import { summary } from "./formats/summary.js";
import { tree } from "./formats/tree.js";
import { writeOutput } from "./output.js";
import { sourceName } from "./read/lines.js";
import { type Filters, loadCalls } from "./read/load.js";

const FORMATS = { tree, summary, perfetto, mermaid, html } satisfies Record<string, Format>;

export type FormatName = keyof typeof FORMATS;

const FORMAT_OF_EXTENSION: Record<string, FormatName> = {
  ".html": "html",
  ".htm": "html",
  ".json": "perfetto",
  ".mmd": "mermaid",
  ".md": "mermaid",
};

export interface ViewSettings {
  filters: Filters;
  /** The file to write. Standard output when there is none. */
  out: string | undefined;
  colour: boolean;
  warn: Warn;
}

/** Writes a trace in a format, which by default follows from the name of the output file. */
export async function viewTrace(
  path: string,
  { format: given, fold, wide }: { format: FormatName | undefined; fold: boolean; wide: boolean },
  settings: ViewSettings,
): Promise<void> {
  const { filters, out, warn } = settings;
  protectTraces([path], out);
  const extension = extname(out ?? "").toLowerCase();
  const format = given ?? FORMAT_OF_EXTENSION[extension] ?? "tree";
  const warnings: string[] = [];
  const calls = await loadCalls(path, { ...filters, values: format !== "summary" && filters.values }, (message) => {
    warnings.push(message);
    warn(message);
  });
  const name = basename(sourceName(path));
  const pieces = FORMATS[format](calls, { name, fold, wide, warnings, paint: painter(settings), warn });
  await writeOutput(format === "mermaid" && extension === ".md" ? ["```mermaid\n", ...pieces, "```\n"] : pieces, out);
}

/** Writes where two traces first part, and tells whether they do. */
export async function diffTraces(goodPath: string, badPath: string, settings: ViewSettings): Promise<boolean> {
  const { filters, out, warn } = settings;
  protectTraces([goodPath, badPath], out);
  const good = { name: sourceName(goodPath), calls: await loadCalls(goodPath, filters, warn) };
  const bad = { name: sourceName(badPath), calls: await loadCalls(badPath, filters, warn) };
  const partings = findPartings(good.calls, bad.calls);
  await writeOutput([reportPartings(good, bad, partings, painter(settings))], out);
  return partings.length > 0;
}

function painter({ colour }: ViewSettings): Paint {
  return (style, text) => paint(colour, style, text);
}

function protectTraces(paths: string[], out: string | undefined): void {
  const target = out === undefined ? undefined : identityOf(out);
  if (target === undefined || !paths.some((path) => identityOf(path) === target)) return;
  throw new CodemodError(`--out ${out} would overwrite the trace that is being read`, { hint: "Name another file." });
}

function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev}:${ino}`;
  } catch {
    // Reading or writing the file will say what is wrong with it.
    return undefined;
  }
}
