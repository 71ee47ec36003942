import { statSync } from "node:fs";
import { basename, extname } from "node:path";
import { CodemodError } from "../engine/errors.js";
import { paint } from "../engine/report/paint.js";
import { holdsCode } from "../engine/transform/parse.js";
import type { Warn } from "./calls.js";
import { compareRuns } from "./diff/tests.js";
import type { Format, Paint } from "./formats/format.js";
import { html } from "./formats/html.js";
import { mermaid } from "./formats/mermaid.js";
import { perfetto } from "./formats/perfetto.js";
import { summary } from "./formats/summary.js";
import { tree } from "./formats/tree.js";
import { openInBrowser, scratchPage } from "./open.js";
import { writeOutput } from "./output.js";
import type { Filters } from "./read/filters.js";
import { canReread } from "./read/glance.js";
import { sourceName } from "./read/lines.js";
import { loadCalls } from "./read/load.js";
import { surveyTrace } from "./read/survey.js";
import { type Excerpt, pageExcerpt, treeExcerpt } from "./scope.js";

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

export interface ViewLayout {
  format: FormatName | undefined;
  fold: boolean;
  wide: boolean;
  /** Whether the trace is the last recording, and was not named. */
  isLast?: boolean;
}

/** Writes a trace in a format, which by default follows from the name of the output file. */
export async function viewTrace(path: string, layout: ViewLayout, settings: ViewSettings): Promise<void> {
  const { filters, out, warn } = settings;
  protectFiles([path], out);
  const extension = extname(out ?? "").toLowerCase();
  const format = layout.format ?? FORMAT_OF_EXTENSION[extension] ?? "tree";
  const warnings: string[] = [];
  const note = (message: string): void => {
    warnings.push(message);
    warn(message);
  };
  const excerpt = excerptOf(path, { ...layout, format }, settings);
  const wanted = { ...(excerpt?.filters ?? filters), values: format !== "summary" && filters.values };
  const calls = await loadCalls(path, wanted, note, { ...excerpt, allSources: format === "html" });
  if (excerpt && format === "html") note(excerpt.note);
  const abridged = excerpt !== undefined && format === "tree";
  const paint = painter(settings);
  const pieces = FORMATS[format](calls, {
    ...layout,
    name: basename(sourceName(path)),
    abridged,
    warnings,
    paint,
    warn,
  });
  await writeOutput(format === "mermaid" && extension === ".md" ? ["```mermaid\n", ...pieces, "```\n"] : pieces, out);
  if (abridged) await writeOutput([`\n${paint("dim", excerpt.note)}\n`], undefined);
}

function excerptOf(
  path: string,
  { format, fold, isLast }: ViewLayout,
  { filters, out }: ViewSettings,
): Excerpt | undefined {
  if (!canReread(path)) return undefined;
  if (format === "html") return pageExcerpt(surveyTrace(path), filters);
  if (format !== "tree" || !fold || out !== undefined) return undefined;
  const survey = surveyTrace(path);
  return survey.tests.size > 0 || isLast ? treeExcerpt(survey, filters) : undefined;
}

/** Writes the page of a trace, to a scratch file if none is named, and shows it in the browser. Gives its path. */
export async function showPage(path: string, settings: ViewSettings): Promise<string> {
  const out = settings.out ?? scratchPage(path);
  await viewTrace(path, { format: "html", fold: true, wide: false }, { ...settings, out });
  await openInBrowser(out, settings.warn);
  return out;
}

/** Writes where two traces first part, and tells whether they do. */
export async function diffTraces(goodPath: string, badPath: string, settings: ViewSettings): Promise<boolean> {
  const { filters, out, warn } = settings;
  protectFiles([goodPath, badPath], out);
  // A test that fails in one run is compared with itself in the other, however it ended there.
  const load = async (path: string) => ({
    name: sourceName(path),
    calls: await loadCalls(path, { ...filters, failed: false }, warn, { emptyTests: true }),
  });
  const [good, bad] = [await load(goodPath), await load(badPath)];
  const { differs, text } = compareRuns(good, bad, painter(settings), filters.failed);
  await writeOutput([text], out);
  return differs;
}

function painter({ colour }: ViewSettings): Paint {
  return (style, text) => paint(colour, style, text);
}

function protectFiles(paths: string[], out: string | undefined): void {
  const target = out === undefined ? undefined : identityOf(out);
  if (out === undefined || target === undefined) return;
  const isTrace = paths.some((path) => identityOf(path) === target);
  if (!isTrace && !holdsCode(out) && !/^(?:package|[jt]sconfig)\.json$/.test(basename(out))) return;
  const what = isTrace ? "the trace that is being read" : "a source or config file";
  throw new CodemodError(`--out ${out} would overwrite ${what}`, { hint: "Name another file." });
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
