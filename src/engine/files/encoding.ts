import { isUtf8 } from "node:buffer";
import { CodemodError } from "../errors.js";

/** How a file's text was stored, which is all that it takes to store it the same way again. */
export interface Encoding {
  /** `latin1` stands for any legacy code page, and `mixed` for UTF-8 with stray bytes of one. */
  charset: "utf8" | "utf16le" | "utf16be" | "latin1" | "mixed";
  /** The byte-order mark as text. Some tools write it twice. */
  bom: string;
}

/** A text without its byte-order mark, and how it was stored. */
export interface Decoded {
  text: string;
  encoding: Encoding;
}

/** A well-formed UTF-8 sequence of several bytes, in bytes that were read as Latin-1. */
const SEQUENCE =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]|\xed[\x80-\x9f])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}/;
const SEQUENCE_OR_STRAY = new RegExp(`${SEQUENCE.source}|[\\x80-\\xff]`, "g");

/** Among UTF-8, a stray byte is held as the lone surrogate at this base, which no valid text contains. */
const STRAY_BASE = 0xdc00;

/** Decodes any bytes so that {@link encode} gives them back exactly. */
export function decode(bytes: Buffer): Decoded {
  const charset = charsetOf(bytes);
  const whole = decodeAs(charset, bytes);
  let start = 0;
  while (whole[start] === "\ufeff") start++;
  return { text: whole.slice(start), encoding: { charset, bom: whole.slice(0, start) } };
}

/** The bytes of a text in a file's encoding. A character that it cannot hold is a `CodemodError`. */
export function encode(text: string, { charset, bom }: Encoding): Buffer {
  const whole = bom + text;
  if (charset === "utf16le") return Buffer.from(whole, "utf16le");
  if (charset === "utf16be") return Buffer.from(whole, "utf16le").swap16();
  if (charset === "latin1") {
    const foreign = /[\u0100-\u{10ffff}]/u.exec(whole)?.[0];
    if (!foreign) return Buffer.from(whole, "latin1");
    throw new CodemodError(`The new text holds "${foreign}", which the file's legacy encoding cannot store`, {
      hint: "Save the file as UTF-8.",
    });
  }
  const parts = charset === "mixed" ? whole.split(/([\udc80-\udcff])/u) : [whole];
  const encoded = parts.map((part, index) => (index % 2 ? Buffer.of(part.charCodeAt(0) - STRAY_BASE) : utf8(part)));
  return encoded.length === 1 ? (encoded[0] as Buffer) : Buffer.concat(encoded);
}

function utf8(text: string): Buffer {
  if (/\p{Cs}/u.test(text)) throw new CodemodError("The new text holds half of a surrogate pair");
  return Buffer.from(text);
}

function charsetOf(bytes: Buffer): Encoding["charset"] {
  const [a, b, c, d] = bytes;
  if (bytes.length >= 4) {
    const first = [bytes.readUInt32LE(), bytes.readUInt32BE()];
    if (first.some((code) => code === 0xfeff || (code > 0 && code < 0x80))) {
      throw new CodemodError("The file is in UTF-32, which is not supported", { hint: "Save it as UTF-8." });
    }
  }
  // Without a mark, UTF-16 shows in the zero half of the ASCII that code starts with.
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && (d === 0 || bytes.length % 2 === 0))) return "utf16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && (c === 0 || bytes.length % 2 === 0))) return "utf16be";
  if (isUtf8(bytes)) return "utf8";
  return SEQUENCE.test(bytes.toString("latin1")) ? "mixed" : "latin1";
}

function decodeAs(charset: Encoding["charset"], bytes: Buffer): string {
  if (charset === "utf8" || charset === "latin1") return bytes.toString(charset);
  if (charset === "mixed") {
    return bytes
      .toString("latin1")
      .replace(SEQUENCE_OR_STRAY, (found) =>
        found.length > 1
          ? Buffer.from(found, "latin1").toString()
          : String.fromCharCode(STRAY_BASE + found.charCodeAt(0)),
      );
  }
  if (bytes.length % 2 === 1) throw new CodemodError("The file is in UTF-16, but ends in the middle of a character");
  return (charset === "utf16be" ? Buffer.from(bytes).swap16() : bytes).toString("utf16le");
}
