import { createHash } from "node:crypto";
import { statSync } from "node:fs";
import { CodemodError, isCodemodError } from "../errors.js";
import { errorNote } from "../report/note.js";
import type { FileReport } from "../report/report.js";
import { type Encoding, encode } from "./encoding.js";
import { isInstalled, isWithin, realLocation, shownPath } from "./paths.js";
import type { Operation } from "./transaction.js";
import { isLink, isSaved, type Unsaved, type UnsavedDisk } from "./unsaved-disk.js";

/** What became of one file, and what that takes on disk. A move takes two operations, and a refusal none. */
export interface Change {
  path: string;
  report: FileReport;
  operations: Operation[];
}

/** Where changes may go. */
export interface Bounds {
  folders: readonly string[];
  /** Why a file in those folders must stay as it is, if it must. */
  whyKept(path: string): string | undefined;
  /** Where the paths of a patch start. */
  patchRoot: string;
}

const UTF_8: Encoding = { charset: "utf8", bom: "" };

/** How an unsaved disk differs from the real one. */
export function changesOn(disk: UnsavedDisk, bounds: Bounds): Change[] {
  const entries = [...disk.files].sort(([a], [b]) => (a < b ? -1 : 1));
  const gone = new Set(entries.flatMap(([path, file]) => (!file && (isSaved(path) || isLink(path)) ? [path] : [])));
  const written = entries.flatMap(([path, file]) => {
    const from = file?.origin && !isSaved(path) && gone.delete(file.origin) ? file.origin : undefined;
    return file ? [{ path, file, from: from ?? (isSaved(path) ? path : undefined) }] : [];
  });
  const removed = [...gone].map((path) => ({ path, file: undefined, from: path }));
  return [...written, ...removed].flatMap(({ path, file, from }): Change[] => {
    try {
      const change = changeOf(disk, path, file, from, bounds.patchRoot);
      for (const operation of change?.operations ?? []) checkBounds(operation.path, bounds);
      return change ? [change] : [];
    } catch (error) {
      return [{ path, operations: [], report: { path: shownPath(path), status: "failed", notes: [errorNote(error)] } }];
    }
  });
}

/** `from` is the file on disk that this one succeeds: itself, or the one that was moved here. */
function changeOf(
  disk: UnsavedDisk,
  path: string,
  file: Unsaved | undefined,
  from: string | undefined,
  root: string,
): Change | undefined {
  const isMove = from !== undefined && from !== path;
  if (from && (isMove || !file) && isLink(from)) {
    throw new CodemodError(`Cannot move or delete ${shownPath(from)}: it is a symbolic link`, {
      hint: "Do that by hand.",
    });
  }
  const before = from === undefined ? undefined : disk.savedBytes(from);
  const after = file && bytesOf(disk, file);
  if (!isMove && after && before?.equals(after)) return undefined;
  const model = from ?? file?.origin;
  const texts = [from ? textOf(disk, { origin: from, text: undefined }) : "", file ? textOf(disk, file) : ""];
  const isBinary = texts.includes(undefined);
  const source = isBinary ? model : from;
  const git = {
    from: source && shownPath(source, root),
    to: file && shownPath(path, root),
    executable: model !== undefined && (statSync(model).mode & 0o100) !== 0,
    blob:
      isBinary && before
        ? createHash("sha1").update(`blob ${before.length}\0`).update(before).digest("hex")
        : undefined,
  };
  const [old = "", fresh = ""] = isBinary ? [] : texts;
  const report: FileReport = {
    path: shownPath(path),
    status: !file ? "removed" : from ? "changed" : "created",
    from: isMove ? shownPath(from) : undefined,
    notes: [],
    change: { before: old, after: fresh, git },
  };
  const operations: Operation[] = [{ path, before: isMove ? undefined : before, after, like: file?.origin }];
  return { path, report, operations: isMove ? [...operations, { path: from, before, after: undefined }] : operations };
}

/** The bytes that an unsaved file would have on disk. */
export function bytesOf(disk: UnsavedDisk, { origin, text }: Unsaved): Buffer {
  if (text === undefined) return disk.savedBytes(origin as string);
  return encode(text, origin === undefined ? UTF_8 : disk.saved(origin).encoding);
}

/** The text with its byte-order mark, or `undefined` for a file such as an image. */
function textOf(disk: UnsavedDisk, { origin, text }: Unsaved): string | undefined {
  if (origin === undefined) return text;
  try {
    const { encoding, text: saved, bytes } = disk.saved(origin);
    const isText = text !== undefined || encoding.bom !== "" || !bytes.includes(0);
    return isText ? encoding.bom + (text ?? saved) : undefined;
  } catch (error) {
    if (isCodemodError(error)) return undefined;
    throw error;
  }
}

function checkBounds(path: string, { folders, whyKept }: Bounds): void {
  const real = realLocation(path);
  const folder = folders.findLast((one) => isWithin(one, real));
  const inside = folder === undefined ? real : real.slice(folder.length);
  const reason = isInstalled(inside)
    ? "it lies in node_modules"
    : folder === undefined
      ? `it lies outside the project${real === path ? "" : `, at ${shownPath(real)}`}`
      : /[\\/]\.git(?:[\\/]|$)/i.test(inside)
        ? "it belongs to git"
        : whyKept(path);
  if (reason) throw new CodemodError(`The transform must not change ${shownPath(path)}: ${reason}`);
}
