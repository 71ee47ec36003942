import { diffArrays } from "diff";
import type { FileReport } from "./report.js";

const CONTEXT = 3;

/** Finding a shortest diff takes time with the square of its size, so it is sought over this many lines at a time. */
const WINDOW = 64;
const MAX_WINDOW = 4096;

/** Old lines `from` up to `to` became new lines `newFrom` up to `newTo`. */
interface Change {
  from: number;
  to: number;
  newFrom: number;
  newTo: number;
}

/** What became of a file, as a patch. Only git's form of one can tell of new, moved and deleted files. */
export function fileDiff({ path, status, change }: FileReport): string | undefined {
  if (!change?.git) return change && unifiedDiff(path, change.before, change.after);
  const { from, to, executable, blob } = change.git;
  const [old, fresh] = [from === undefined ? NOTHING : `a/${from}`, to === undefined ? NOTHING : `b/${to}`];
  const mode = executable ? "100755" : "100644";
  const lines = [`diff --git ${quoted(`a/${from ?? to}`)} ${quoted(`b/${to ?? from}`)}`];
  if (from === undefined) lines.push(`new file mode ${mode}`);
  else if (to === undefined) lines.push(`deleted file mode ${mode}`);
  else if (from !== to) {
    const verb = status === "created" ? "copy" : "rename";
    lines.push(`${verb} from ${quoted(from)}`, `${verb} to ${quoted(to)}`);
  }
  if (blob && to === undefined) {
    lines.push(`index ${blob}..${"0".repeat(blob.length)}`, `Binary files ${quoted(old)} and ${fresh} differ`);
  }
  const hunks = hunksText(change.before, change.after);
  return `${lines.join("\n")}\n${hunks && names(old, fresh) + hunks}`;
}

/** A unified diff that `git apply` and `patch -p1` accept, in time that grows in step with the texts. */
export function unifiedDiff(path: string, before: string, after: string): string {
  return names(`a/${path}`, `b/${path}`) + hunksText(before, after);
}

const NOTHING = "/dev/null";
const quoted = (path: string): string => (/["\\\n\t]/.test(path) ? JSON.stringify(path) : path);

function names(old: string, fresh: string): string {
  const name = (path: string): string => (quoted(path) === path && path.includes(" ") ? `${path}\t` : quoted(path));
  return `--- ${name(old)}\n+++ ${name(fresh)}\n`;
}

function hunksText(before: string, after: string): string {
  const [old, fresh] = [linesOf(before), linesOf(after)];
  const changes = findChanges(old, fresh);
  let output = "";
  const print = (mark: string, lines: string[], from: number, to: number): void => {
    for (const line of lines.slice(from, to)) {
      output += mark + line + (line.endsWith("\n") ? "" : "\n\\ No newline at end of file\n");
    }
  };
  for (const hunk of hunksOf(changes)) {
    const [first, last] = [hunk[0] as Change, hunk.at(-1) as Change];
    const [lead, tail] = [Math.min(CONTEXT, first.from), Math.min(CONTEXT, old.length - last.to)];
    output += `@@ -${span(first.from - lead, last.to + tail)} +${span(first.newFrom - lead, last.newTo + tail)} @@\n`;
    let printed = first.from - lead;
    for (const { from, to, newFrom, newTo } of hunk) {
      print(" ", old, printed, from);
      print("-", old, from, to);
      print("+", fresh, newFrom, newTo);
      printed = to;
    }
    print(" ", old, printed, printed + tail);
  }
  return output;
}

const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];
const span = (from: number, to: number): string => `${to > from ? from + 1 : from},${to - from}`;

function hunksOf(changes: Change[]): Change[][] {
  const hunks: Change[][] = [];
  for (const change of changes) {
    const current = hunks.at(-1);
    if (current && change.from - (current.at(-1) as Change).to <= 2 * CONTEXT) current.push(change);
    else hunks.push([change]);
  }
  return hunks;
}

function findChanges(old: string[], fresh: string[]): Change[] {
  const changes: Change[] = [];
  const [inOld, inFresh] = [new Set(old), new Set(fresh)];
  let [i, j] = [0, 0];
  const advance = (removed: number, added: number): void => {
    const last = changes.at(-1);
    if (last?.to === i && last.newTo === j) Object.assign(last, { to: i + removed, newTo: j + added });
    else changes.push({ from: i, to: i + removed, newFrom: j, newTo: j + added });
    i += removed;
    j += added;
  };
  while (i < old.length || j < fresh.length) {
    if (old[i] === fresh[j]) [i, j] = [i + 1, j + 1];
    // A line that the other side lacks altogether needs no search, and most changed lines are such.
    else if (i < old.length && !inFresh.has(old[i] as string)) advance(1, 0);
    else if (j < fresh.length && !inOld.has(fresh[j] as string)) advance(0, 1);
    else advance(...nextChange(old, i, fresh, j));
  }
  return changes;
}

/** How many lines to remove and to add before the two sides agree again. */
function nextChange(old: string[], i: number, fresh: string[], j: number): [removed: number, added: number] {
  for (let size = WINDOW; ; size *= 4) {
    const [left, right] = [old.slice(i, i + size), fresh.slice(j, j + size)];
    const parts = diffArrays(left, right, { maxEditLength: 1024 }) ?? [];
    const agreed = parts.reduce((sum, part) => sum + (part.added || part.removed ? 0 : part.count), 0);
    const isLast = size >= MAX_WINDOW || (left.length < size && right.length < size);
    // Little agreement is only chance, among braces and blank lines: the change is longer than the window.
    if (agreed < size / 4 && !isLast) continue;
    if (agreed === 0) return [left.length, right.length];
    const head = parts.slice(
      0,
      parts.findIndex((part) => !part.added && !part.removed),
    );
    return [head.find((part) => part.removed)?.count ?? 0, head.find((part) => part.added)?.count ?? 0];
  }
}
