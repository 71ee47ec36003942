// Git's index, as gitformat-index(5) lays it out.
import { join } from "node:path";
import { readGitBytes } from "./read.js";

const HEADER = 12;
/** The times, numbers and size that come before an entry's hash. */
const STAT_DATA = 40;
const HAS_MORE_FLAGS = 0x4000;

/** The paths that a repository tracks, from its root. An index that git could not read either has none. */
export function trackedPaths(gitFolder: string, hashSize: number): string[] {
  try {
    const bytes = readGitBytes(join(gitFolder, "index"));
    if (!bytes) return [];
    const { paths, end } = readEntries(bytes, hashSize);
    // A split index holds only what changed since a shared one was written.
    const link = findExtension(bytes.subarray(end, -hashSize), "link");
    const shared = link && readGitBytes(join(gitFolder, `sharedindex.${link.toString("hex", 0, hashSize)}`));
    if (!link || !shared) return paths;
    const deleted = setBits(link.subarray(hashSize));
    return readEntries(shared, hashSize)
      .paths.filter((_, position) => !deleted.has(position))
      .concat(paths.filter(Boolean));
  } catch (error) {
    if (error instanceof RangeError) return [];
    throw error;
  }
}

function readEntries(bytes: Buffer, hashSize: number): { paths: string[]; end: number } {
  if (bytes.toString("latin1", 0, 4) !== "DIRC") throw new RangeError("Not an index");
  const isCompressed = bytes.readUInt32BE(4) === 4;
  const paths: string[] = [];
  let previous = "";
  let at = HEADER;
  for (let left = bytes.readUInt32BE(8); left > 0; left--) {
    const start = at;
    at += STAT_DATA + hashSize;
    at += bytes.readUInt16BE(at) & HAS_MORE_FLAGS ? 4 : 2;
    // Version 4 gives how many bytes to drop from the end of the path before, and then the new end.
    let dropped = -1;
    for (let byte = isCompressed ? 0x80 : 0; byte & 0x80; ) {
      byte = bytes.readUInt8(at++);
      dropped = (dropped + 1) * 0x80 + (byte & 0x7f);
    }
    const end = bytes.indexOf(0, at);
    if (end < 0) throw new RangeError("The index is cut short");
    previous = (isCompressed ? previous.slice(0, previous.length - dropped) : "") + bytes.toString("latin1", at, end);
    paths.push(/[\x80-\xff]/.test(previous) ? Buffer.from(previous, "latin1").toString() : previous);
    at = isCompressed ? end + 1 : start + ((end - start + 8) & ~7);
  }
  return { paths, end: at };
}

function findExtension(bytes: Buffer, name: string): Buffer | undefined {
  for (let at = 0; at < bytes.length; ) {
    const end = at + 8 + bytes.readUInt32BE(at + 4);
    if (bytes.toString("latin1", at, at + 4) === name) return bytes.subarray(at + 8, end);
    at = end;
  }
  return undefined;
}

/** The positions in an EWAH bitmap. Each marker word gives a run of equal words, and how many plain ones follow. */
function setBits(bytes: Buffer): Set<number> {
  const positions = new Set<number>();
  const size = bytes.length === 0 ? 0 : bytes.readUInt32BE(0);
  let position = 0;
  for (let at = 8; position < size; ) {
    const marker = bytes.readBigUInt64BE(at);
    const runEnd = Math.min(size, position + 64 * Number((marker >> 1n) & 0xffffffffn));
    for (; position < runEnd; position++) if (marker & 1n) positions.add(position);
    at += 8;
    for (let left = Number(marker >> 33n); left > 0; left--, at += 8) {
      const word = bytes.readBigUInt64BE(at);
      for (let bit = 0n; bit < 64n; bit++, position++) if ((word >> bit) & 1n) positions.add(position);
    }
  }
  return positions;
}
