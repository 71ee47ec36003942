// What must stay at the top of a file: its shebang, its licence, its directives and comments that tools look for there.
import type { Range } from "./define.js";
import { withItsLine } from "./edits.js";

/** One thing before a file's code. A run of line comments is one. */
export interface Piece extends Range {
  kind: "shebang" | "comment" | "directive";
  text: string;
}

/** A string is a directive if a semicolon follows it, or a line end and nothing that would go on from it. */
const PIECE =
  /(\s*)(?:(^#!.*)|(\/\/.*(?:\r?\n[ \t]*\/\/.*)*|\/\*[\s\S]*?\*\/)|(?:"[^"\\\n]*"|'[^'\\\n]*')(?:[ \t]*;|(?=[ \t]*(?:\/[/*]|$|\r?\n(?!\s*[-+*%.,?([`=<>&|])))))/y;

const LICENCE =
  /^\/\*!|@(?:license|preserve|copyright)\b|\bcopyright\b|©|\bSPDX-|\blicen[sc]ed? (?:under|to)\b|\b(?:MIT|BSD|ISC|Apache|Public) Licen[sc]e\b/i;
const PRAGMA =
  /^\/\/\/\s*<|@(?:ts-(?:no)?check|jsx\w*|flow|\w+-environment|fileoverview|generated)\b|\beslint-(?:disable|env)(?!-)/;

/** White space to the parser. To ts-morph, like a shebang, it hides the comments that follow, so its nodes stay the same. */
const WAS_SHEBANG = "\ufeff";

/** The pieces from an offset up to the first code. */
export function piecesOf(text: string, from = 0): Piece[] {
  const pieces: Piece[] = [];
  PIECE.lastIndex = from;
  for (let found = PIECE.exec(text); found; found = PIECE.exec(text)) {
    const [start, end] = [found.index + (found[1] as string).length, PIECE.lastIndex];
    pieces.push({
      kind: found[2] ? "shebang" : found[3] ? "comment" : "directive",
      start,
      end,
      text: text.slice(start, end),
    });
  }
  return pieces;
}

/** The pieces up to the last one that belongs to the file as a whole. Later comments belong to its first statement. */
export function headerOf(text: string, from = 0): Piece[] {
  const pieces = piecesOf(text, from);
  const isHeader = (piece: Piece, index: number): boolean =>
    piece.kind !== "comment" ||
    LICENCE.test(piece.text) ||
    PRAGMA.test(piece.text) ||
    (pieces[index - 1]?.kind === "directive" && !text.slice(pieces[index - 1]?.end, piece.start).includes("\n"));
  return pieces.slice(0, pieces.findLastIndex(isHeader) + 1);
}

/**
 * Follows a file through ts-morph's edits, which take the header for part of the first statement, and puts it back on
 * top at the end. An edit of the header alone is meant, and stands.
 */
export class HeaderKeeper {
  #source: string;
  #pieces: Piece[];

  constructor(text: string) {
    this.#source = text;
    this.#pieces = headerOf(text);
  }

  clone(): HeaderKeeper {
    const copy = new HeaderKeeper(this.#source);
    copy.#pieces = this.#pieces;
    return copy;
  }

  /** Gives the text that the edit is to leave. A shebang further down would not parse. */
  edited(before: string, after: string): string {
    if (this.#isIntact(after)) return after;
    if (codeOf(before) === codeOf(after) || isReworded(before, after)) {
      const shebang = this.#pieces.find(({ kind, text }) => kind === "shebang" && after.indexOf(text) > 0);
      if (!shebang) {
        // What an earlier edit lost is still to be put back.
        const lost = this.#pieces.filter(({ text }) => !before.includes(text)).map(({ text }) => `${text}\n`);
        this.#source = lost.join("") + after.trimStart();
        this.#pieces = headerOf(this.#source);
        return after;
      }
    }
    const count = (text: string, piece: Piece): number => text.split(piece.text).length;
    this.#pieces = this.#pieces.filter((one) => one.kind !== "directive" || count(after, one) >= count(before, one));
    const [first] = this.#pieces;
    const offset = first?.kind === "shebang" && before.startsWith(first.text) ? after.indexOf(first.text) : 0;
    return offset > 0
      ? after.slice(0, offset) + WAS_SHEBANG + after.slice(offset + (first as Piece).text.length)
      : after;
  }

  /** The result of all edits, with the header on top. */
  restored(edited: string): string {
    const text =
      this.#pieces[0]?.kind === "shebang" ? edited.replace(new RegExp(`^${WAS_SHEBANG}\\r?\\n`, "m"), "") : edited;
    if (this.#isIntact(text)) return text;
    const fresh = piecesOf(text);
    let [head, rest] = ["", text];
    for (const piece of this.#pieces) {
      const start = find(rest, piece);
      const isLike = (other: Piece): boolean =>
        piece.kind === "shebang" ? other.kind === "shebang" : LICENCE.test(piece.text) && LICENCE.test(other.text);
      // Text that brings a shebang or a licence of its own needs no second one.
      const successor = start < 0 ? fresh.find((one) => isLike(one) && !this.#source.includes(one.text)) : undefined;
      const kept = successor?.text ?? piece.text;
      const at = successor ? rest.indexOf(kept) : start;
      if (at >= 0) rest = without(rest, { start: at, end: at + kept.length });
      head += kept + (this.#spaceAfter(piece) || "\n");
    }
    return head + rest.trimStart();
  }

  #isIntact(text: string): boolean {
    const head = text.trimStart();
    const [first, last] = [this.#pieces[0], this.#pieces.at(-1)];
    if (!first || !last) return true;
    const whole = this.#source.slice(first.start, last.end) + this.#spaceAfter(last);
    return (first.kind === "shebang" ? text : head).startsWith(whole);
  }

  #spaceAfter({ end }: Piece): string {
    return /^\s*/.exec(this.#source.slice(end))?.[0] ?? "";
  }
}

/** Whether each piece of the header is still in its place, though it may read differently. */
function isReworded(before: string, after: string): boolean {
  const [old, fresh] = [headerOf(before), headerOf(after)];
  const succeeds = ({ kind, text }: Piece, earlier: Piece | undefined): boolean =>
    text === earlier?.text ||
    (kind === earlier?.kind && LICENCE.test(text) === LICENCE.test(earlier.text) && !before.includes(text));
  return (
    old.length > 0 &&
    old.length === fresh.length &&
    fresh.every((piece, index) => succeeds(piece, old[index]) && (piece.kind !== "shebang" || piece.start === 0)) &&
    fresh.some((piece, index) => piece.text !== old[index]?.text)
  );
}

/** A text without the comments before its code. */
function codeOf(text: string): string {
  const pieces = piecesOf(text.replace(/^#!/m, "//"));
  const directives = pieces.flatMap((piece) => (piece.kind === "directive" ? [piece.text] : []));
  return directives.join("") + text.slice(pieces.at(-1)?.end ?? 0).trim();
}

/** Where a piece now is. A function may have the same directive, but not at the start of a line. */
function find(text: string, piece: Piece): number {
  const atLineStart = `\n${text}`.indexOf(`\n${piece.text}`);
  return atLineStart >= 0 ? atLineStart : text.indexOf(piece.text);
}

function without(text: string, range: Range): string {
  const { start, end } = withItsLine(text, range);
  const [before, after] = [text.slice(0, start), text.slice(end)];
  return before + (/\n\r?\n$/.test(before) ? after.replace(/^(?:\r?\n)+/, "") : after);
}
