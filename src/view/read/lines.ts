import { isAscii } from "node:buffer";
import { createReadStream } from "node:fs";
import { TextDecoder } from "node:util";
import { CodemodError } from "../../engine/errors.js";
import { codeOf, explainSystemError } from "../../engine/files/system-errors.js";
import { printable } from "../../runtime/format.js";

/** Far above any event, whose values are bounded. It stops a file with no line ends from filling the memory. */
export const LONGEST_LINE = 32 * 2 ** 20;

/** How a trace is named in messages. */
export const sourceName = (path: string): string => (path === "-" ? "standard input" : printable(path));

/** What a decoder puts in place of bytes that are not text. */
export const REPLACEMENT = "\ufffd";

/**
 * Streams a file, or standard input for `-`, as batches of lines. It may be UTF-8 or UTF-16, with any line ends.
 * `onBadBytes` is called before a batch in which bytes were replaced.
 */
export async function* readLines(path: string, onBadBytes: () => void): AsyncGenerator<string[]> {
  let decoder: TextDecoder | undefined;
  let head = Buffer.alloc(0);
  let rest = "";
  let count = 0;
  let endedWhole = false;
  for await (let chunk of readChunks(path)) {
    if (!decoder) {
      chunk = head = Buffer.concat([head, chunk]);
      if (head.length < 2) continue;
      decoder = new TextDecoder(encodingOf(head, path));
    }
    // Decoding is slow, and most of a trace needs none. The first chunk may hold a BOM, and the one before may have ended in half a character.
    const isPlain = decoder.encoding === "utf-8" && endedWhole && isAscii(chunk);
    const text = isPlain ? chunk.toString("latin1") : decoder.decode(chunk, { stream: true });
    endedWhole = (chunk.at(-1) ?? 0) < 0x80;
    if (decoder.encoding === "utf-8" && text.includes(REPLACEMENT, 1) && !chunk.includes(REPLACEMENT)) onBadBytes();
    if (!/[\r\n]/.test(text)) {
      rest += text;
      if (rest.length <= LONGEST_LINE) continue;
      throw new CodemodError(`${sourceName(path)} is not a trace file: line ${count + 1} is longer than 32 MB`);
    }
    // A CR at the end of a chunk may be half of a CRLF, so it waits for the next one.
    const whole = rest + text;
    const lines = whole.split(whole.includes("\r") ? /\r?\n|\r(?!$)/ : "\n");
    rest = lines.pop() ?? "";
    count += lines.length;
    yield lines;
  }
  yield [rest + (decoder ? decoder.decode() : head.toString())];
}

async function* readChunks(path: string): AsyncGenerator<Buffer> {
  try {
    yield* path === "-" ? process.stdin : createReadStream(path);
  } catch (cause) {
    if (codeOf(cause) === "ENOENT") {
      const hint = "To record one, run the traced program with CODEMOD_TRACE_FILE=trace.ndjson.";
      throw new CodemodError(`${sourceName(path)} does not exist`, { hint, cause });
    }
    throw explainSystemError(`Cannot read ${sourceName(path)}`, cause);
  }
}

function encodingOf([first, second]: Buffer, path: string): string {
  if (first === 0x1f && second === 0x8b) {
    throw new CodemodError(`${sourceName(path)} is compressed with gzip`, {
      hint: "Unpack it on the way in: gzip -dc trace.ndjson.gz | codemod view -",
    });
  }
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  return "utf-8";
}
