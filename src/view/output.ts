import { mkdir, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { explainSystemError } from "../engine/files/system-errors.js";

const BATCH = 2 ** 16;

/** Writes text to a file, or to standard output until its reader has seen enough. */
export async function writeOutput(pieces: Iterable<string>, out: string | undefined): Promise<void> {
  if (out === undefined) {
    for (const batch of batches(pieces)) {
      if (await new Promise((resolve) => process.stdout.write(batch, resolve))) break;
    }
    return;
  }
  try {
    await mkdir(dirname(out), { recursive: true });
    await writeFile(out, batches(pieces));
  } catch (error) {
    throw explainSystemError(`Cannot write ${out}`, error);
  }
}

function* batches(pieces: Iterable<string>): Generator<string> {
  let batch = "";
  for (const piece of pieces) {
    batch += piece;
    if (batch.length < BATCH) continue;
    yield batch;
    batch = "";
  }
  if (batch) yield batch;
}
