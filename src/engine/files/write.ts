import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fstatSync,
  lstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { CodemodError } from "../errors.js";
import type { Note } from "../report/note.js";
import { codeOf, explainSystemError } from "./system-errors.js";

/** For a file that was replaced, and not written in place. */
export const HARD_LINK_NOTE: Note = {
  level: "warning",
  message: "The file had other hard links, which keep the old text",
  rule: "hard-link",
};

/** A draft that nobody has touched for this many milliseconds was left by a run that was killed. */
const ABANDONED_AFTER = 2000;

/**
 * Replaces a file's bytes in one step, through any symbolic link, provided that it still holds `before`.
 * Without `before` the file is new. Tells how many other hard links were left with the old bytes.
 */
export async function writeAtomically(path: string, bytes: Buffer, before: Buffer | undefined): Promise<number> {
  try {
    if (!before) mkdirSync(dirname(path), { recursive: true });
    const target = before ? realpathSync.native(path) : path;
    const stats = before && statSync(target);
    if (stats) checkWritable(target, stats);
    await replace(target, bytes, before, stats);
    return stats ? stats.nlink - 1 : 0;
  } catch (error) {
    throw explainSystemError("Cannot write the file", error);
  }
}

/** The error for a file that no longer holds what the run read from it. */
export function changedMeanwhile(): CodemodError {
  const message = "The file was changed by another program during this run, and is left as that one saved it";
  return new CodemodError(message, { hint: "Run the command again." });
}

/** How long to wait before each further try, in milliseconds. */
const RETRY_DELAYS = [5, 10, 20, 50, 100, 200, 400, 800];

/** On Windows, a virus scanner or an indexer that has just opened a file makes its rename fail for a moment. */
export function renamePatiently(from: string, to: string): void {
  for (const delay of process.platform === "win32" ? RETRY_DELAYS : []) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      if (!["EPERM", "EACCES", "EBUSY"].includes(codeOf(error) ?? "")) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, delay);
    }
  }
  renameSync(from, to);
}

/** Removes a file, and its folder if that leaves it empty. */
export function removeFile(path: string): void {
  try {
    rmSync(path, { force: true });
  } catch (error) {
    throw explainSystemError("Cannot remove the file", error);
  }
  try {
    rmdirSync(dirname(path));
  } catch {
    // The folder holds something else, so it stays.
  }
}

/** A rename would replace a read-only file without complaint, and root may write anything, so both are asked. */
export function checkWritable(path: string, stats: Stats): void {
  if ((stats.mode & 0o222) === 0) {
    throw new CodemodError("Cannot write the file: it is read-only", { hint: "Make it writable, or leave it out." });
  }
  accessSync(path, constants.W_OK);
}

async function replace(target: string, bytes: Buffer, before: Buffer | undefined, stats?: Stats): Promise<void> {
  // Every run picks the same name, so the draft is also the lock that makes comparing and renaming one step.
  const draft = join(dirname(target), `.${basename(target).slice(0, 60)}.codemod-tmp`);
  const descriptor = await claim(draft, stats ? 0o600 : 0o666);
  const { ino } = fstatSync(descriptor);
  const isOurs = (): boolean => lstatSync(draft, { throwIfNoEntry: false })?.ino === ino;
  try {
    writeFileSync(descriptor, bytes);
    if (stats) copyOwnerAndMode(descriptor, stats);
    const current = before && readFileSync(target);
    if ((before && !current?.equals(before) && !current?.equals(bytes)) || !isOurs()) throw changedMeanwhile();
    renamePatiently(draft, target);
  } catch (error) {
    if (isOurs()) rmSync(draft);
    throw error;
  } finally {
    closeSync(descriptor);
  }
}

async function claim(draft: string, mode: number): Promise<number> {
  for (;;) {
    try {
      return openSync(draft, "wx", mode);
    } catch (error) {
      if (codeOf(error) !== "EEXIST") throw error;
    }
    const other = lstatSync(draft, { throwIfNoEntry: false });
    if (other && Math.abs(Date.now() - other.mtimeMs) > ABANDONED_AFTER) rmSync(draft, { force: true });
    else await sleep(5);
  }
}

/** Makes an open file belong to whom another does, with the same permissions. */
export function copyOwnerAndMode(descriptor: number, { uid, gid, mode }: Stats): void {
  // Only root may give a file away, but a member of its group may keep the group.
  for (const owner of [uid, -1]) {
    try {
      fchownSync(descriptor, owner, gid);
      break;
    } catch {}
  }
  fchmodSync(descriptor, mode & 0o7777);
}
