import { readFileSync, statSync } from "node:fs";
import { CodemodError } from "../errors.js";
import { type Decoded, decode } from "./encoding.js";
import { explainSystemError } from "./system-errors.js";

const MAX_FILE_SIZE = 64 * 2 ** 20;

/** A file as it was read. */
export interface Source extends Decoded {
  bytes: Buffer;
}

/** Reads and decodes a file. Every way in which that can fail is a `CodemodError`. */
export function readSource(path: string): Source {
  try {
    const stats = statSync(path);
    // Reading a named pipe would wait for ever.
    if (!stats.isFile()) throw new CodemodError("Cannot read the file: it is not a regular file");
    checkSize(stats.size);
    const bytes = readFileSync(path);
    return { bytes, ...decode(bytes) };
  } catch (error) {
    throw explainSystemError("Cannot read the file", error);
  }
}

/** Reads and decodes a stream to its end. */
export async function readStream(stream: AsyncIterable<Buffer>): Promise<Source> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    checkSize(size);
    chunks.push(chunk);
  }
  const bytes = Buffer.concat(chunks);
  return { bytes, ...decode(bytes) };
}

function checkSize(size: number): void {
  if (size > MAX_FILE_SIZE)
    throw new CodemodError(`The file is larger than the limit of ${MAX_FILE_SIZE / 2 ** 20} MB`);
}
