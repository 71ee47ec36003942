import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { looksTraced } from "../../../transforms/untrace/looks-traced.js";
import { isCodemodError } from "../../engine/errors.js";
import { isWithin, realPath, upwards } from "../../engine/files/paths.js";
import { isComponent } from "../../engine/transform/component.js";
import { isScript } from "../../engine/transform/parse.js";
import { withoutSecrets } from "../../runtime/lines-source.js";
import { type Calls, memberOf, type ViewedMember, type ViewedSource } from "../calls.js";

const LARGEST_FILE = 4 * 2 ** 20;

const NOTES = {
  changed: "This file has changed since. This is the text that ran.",
  gone: "This file is gone, or is in another project. This is the text that ran.",
  unrecorded: "The trace does not hold this file. This is its text on disk, which may have changed since.",
  stale: "The trace does not hold this file, and on disk it has changed since.",
  missing: "The trace does not hold this file, and it is gone, or is in another project.",
};

/** Gives the members that are shown the text of their files: the recorded one, or else the one on disk. */
export async function attachSources(
  calls: Calls,
  recorded: Map<string, Set<string>>,
  trace: string,
  forAll: boolean,
): Promise<void> {
  const byFile = new Map<string, Set<ViewedMember>>();
  for (let call = 0; call < calls.count; call++) {
    const member = memberOf(calls, call);
    if (member.line === 0 || !(forAll || calls.lines(call).length > 0)) continue;
    byFile.set(member.file, (byFile.get(member.file) ?? new Set()).add(member));
  }
  const folders = projectFolders(trace);
  for (const [file, members] of byFile) {
    const present = await presentLines(file, folders);
    const texts = [...(recorded.get(file) ?? [])].map(linesOf).map((lines): ViewedSource => {
      const isSame = present?.join("\n") === lines.join("\n");
      return { lines, note: isSame ? "" : present ? NOTES.changed : NOTES.gone };
    });
    const none = { lines: [], note: present ? NOTES.stale : NOTES.missing };
    const candidates = texts.length > 0 || !present ? texts : [{ lines: present, note: NOTES.unrecorded }];
    for (const member of members) {
      // Two packages may each have a file of this name.
      const source = candidates.find(({ lines }) => declares(lines, member)) ?? texts.at(-1) ?? none;
      const index = calls.sources.lastIndexOf(source);
      member.text = index < 0 ? calls.sources.push(source) - 1 : index;
    }
  }
}

const linesOf = (text: string): string[] =>
  withoutSecrets(text.replace(/^\ufeff/, "")).split(/\r\n|[\r\n\u2028\u2029]/);

/** Whether a word of the member's name stands about where the trace says that it is declared. */
function declares(lines: string[], member: ViewedMember): boolean {
  const near = lines.slice(Math.max(0, member.line - 3), member.line).join("\n");
  const words = (member.kind === "field" ? member.class : member.member).match(/[\p{ID_Continue}$]+/gu) ?? [];
  return member.line <= lines.length && (words.some((word) => near.includes(word)) || /\bexport default\b/.test(near));
}

/** Where the package that a trace's paths start from may be: at or above the working folder, or the trace. */
function projectFolders(trace: string): string[] {
  const packagesFrom = (start: string): string[] =>
    [...upwards(start)].filter((folder) => folder === start || existsSync(join(folder, "package.json")));
  return [...new Set([process.cwd(), dirname(resolve(trace))].flatMap(packagesFrom))].map(realPath);
}

/** A trace may come from anyone, so only source files inside the project are read on its word. */
async function presentLines(file: string, folders: string[]): Promise<string[] | undefined> {
  for (const path of folders.map((folder) => realPath(resolve(folder, file)))) {
    const isOwn = (isScript(path) || isComponent(path)) && folders.some((folder) => isWithin(folder, path));
    const text = isOwn ? readSmallFile(path) : undefined;
    if (text !== undefined) return linesOf(await untraced(path, text));
  }
  return undefined;
}

function readSmallFile(path: string): string | undefined {
  try {
    const stat = statSync(path);
    return stat.isFile() && stat.size <= LARGEST_FILE ? readFileSync(path, "utf8") : undefined;
  } catch {
    // A file that cannot be read is as good as gone, and the page says so.
    return undefined;
  }
}

async function untraced(path: string, text: string): Promise<string> {
  if (!looksTraced(text)) return text;
  const [{ untraceEdits }, { applyEdits }] = await Promise.all([
    import("../../../transforms/untrace/index.js"),
    import("../../engine/transform/edits.js"),
  ]);
  try {
    return applyEdits(text, untraceEdits(path, text));
  } catch (error) {
    // Traced text has the same lines.
    if (isCodemodError(error)) return text;
    throw error;
  }
}
