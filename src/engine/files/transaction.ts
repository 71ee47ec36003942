import {
  closeSync,
  linkSync,
  lstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { CodemodError } from "../errors.js";
import { isWithin, realLocation, upwards } from "./paths.js";
import { explainSystemError } from "./system-errors.js";
import { changedMeanwhile, checkWritable, copyOwnerAndMode, renamePatiently } from "./write.js";

/** A file to write or to remove. */
export interface Operation {
  path: string;
  /** What it must still hold. Without it, nothing may be there. */
  before: Buffer | undefined;
  /** Without it, the file is removed. */
  after: Buffer | undefined;
  /** For a new file, the one whose owner and mode it gets. */
  like?: string | undefined;
}

/** Why a transaction did not happen. */
export interface Failure {
  path: string;
  error: unknown;
  /** What could not be put back. Each names where the old content now is, if there was any. */
  stranded: { path: string; backup: string | undefined }[];
}

/**
 * Carries out all the operations, or none. Every new content is on disk before the first file changes, and every old
 * one stays there until the last has, so undoing takes only renames and works on a full disk.
 */
export function writeAllOrNothing(operations: readonly Operation[]): Failure | undefined {
  const transaction = new Transaction();
  // Removals go first: where case is ignored, they make room for the same name in another spelling.
  const ordered = [...operations.filter(({ after }) => !after), ...operations.filter(({ after }) => after)];
  let current = "";
  try {
    const prepared = ordered.map((operation) => {
      current = operation.path;
      return transaction.prepare(operation);
    });
    for (const step of prepared) {
      current = step.path;
      transaction.carryOut(step);
    }
  } catch (error) {
    return { path: current, error: explainSystemError("Cannot write the file", error), stranded: transaction.undo() };
  }
  transaction.finish();
  for (const { path, after } of ordered) if (!after) removeEmptyFolders(dirname(path));
  return undefined;
}

interface Prepared extends Operation {
  target: string;
  draft: string | undefined;
}

class Transaction {
  readonly #mark = `${process.pid.toString(36)}${Date.now().toString(36)}`;
  #names = 0;
  /** Drafts and backups. */
  readonly #scraps = new Set<string>();
  readonly #folders: string[] = [];
  readonly #done: Failure["stranded"] = [];

  prepare(operation: Operation): Prepared {
    const { path, before, after, like } = operation;
    // An edit goes through a symbolic link, and a removal takes the link away.
    const target = before && after ? realLocation(path) : path;
    if (before) checkWritable(target, statSync(target));
    if (!after) return { ...operation, target, draft: undefined };
    for (const folder of [...upwards(dirname(target))].filter((one) => !exists(one)).reverse()) {
      mkdirSync(folder);
      this.#folders.unshift(folder);
    }
    const model = before ? target : like;
    const draft = this.#nameBeside(target, "tmp");
    const descriptor = openSync(draft, "wx", model ? 0o600 : 0o666);
    this.#scraps.add(draft);
    try {
      writeFileSync(descriptor, after);
      if (model) copyOwnerAndMode(descriptor, statSync(model));
    } finally {
      closeSync(descriptor);
    }
    return { ...operation, target, draft };
  }

  carryOut({ target, draft, before }: Prepared): void {
    if (before && !(exists(target) && readFileSync(target).equals(before))) throw changedMeanwhile();
    if (!before && exists(target)) throw new CodemodError("Cannot create the file: something of that name is there");
    if (before) {
      const backup = this.#nameBeside(target, "old");
      // With a second link, the file is never missing, even for a moment.
      if (!(draft && link(target, backup))) renamePatiently(target, backup);
      this.#scraps.add(backup);
      this.#done.unshift({ path: target, backup });
    }
    if (draft) renamePatiently(draft, target);
    if (!before) this.#done.unshift({ path: target, backup: undefined });
  }

  undo(): Failure["stranded"] {
    const stranded = this.#done.filter(
      ({ path, backup }) => !attempt(() => (backup ? renamePatiently(backup, path) : rmSync(path))),
    );
    for (const { backup } of stranded) this.#scraps.delete(backup ?? "");
    this.finish();
    for (const folder of this.#folders) attempt(() => rmdirSync(folder));
    return stranded;
  }

  finish(): void {
    for (const scrap of this.#scraps) attempt(() => rmSync(scrap, { force: true }));
  }

  #nameBeside(path: string, kind: string): string {
    return join(dirname(path), `.${basename(path).slice(0, 50)}.${this.#mark}-${this.#names++}.codemod-${kind}`);
  }
}

const exists = (path: string): boolean => lstatSync(path, { throwIfNoEntry: false }) !== undefined;
const link = (from: string, to: string): boolean => attempt(() => linkSync(from, to));

function attempt(work: () => void): boolean {
  try {
    work();
    return true;
  } catch {
    return false;
  }
}

/** As git does, but never the working folder. */
function removeEmptyFolders(folder: string): void {
  for (const above of upwards(folder)) if (isWithin(above, process.cwd()) || !attempt(() => rmdirSync(above))) return;
}
