import type { ManipulationError, ts } from "ts-morph";
import { isCodemodError } from "../../errors.js";
import type { Position } from "../../position.js";
import type { Note } from "../../report/note.js";
import { parseSource } from "../parse.js";

/** ts-morph's error for a failed edit holds the file, a stack and terminal colours. This keeps the cause. */
export function shortened(error: unknown): unknown {
  const { filePath, newText } = (error ?? {}) as Partial<ManipulationError>;
  if (!(error instanceof Error) || typeof filePath !== "string" || typeof newText !== "string") return error;
  let cause = (error.message.split("\n")[0] as string).replace(/^Manipulation error: /, "");
  try {
    parseSource(filePath, newText, { parents: false });
  } catch (fault) {
    if (isCodemodError(fault)) cause = fault.message;
  }
  const short = new Error(`ts-morph could not make an edit. ${cause}`);
  const frames = error.stack?.slice(error.stack.indexOf(error.message) + error.message.length).split("\n") ?? [];
  return Object.assign(short, { stack: frames.filter((line) => !line.includes("ts-morph.js")).join("\n") });
}

/** Where a node starts. */
export function positionOf(node: ts.Node): Position {
  const { line, character } = node.getSourceFile().getLineAndCharacterOfPosition(node.getStart());
  return { line: line + 1, column: character + 1 };
}

/** A warning about an edit that ts-morph is about to make. */
export const warningAt = (message: string, node: ts.Node): Note => ({ level: "warning", message, ...positionOf(node) });
