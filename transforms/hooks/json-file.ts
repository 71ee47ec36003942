import { type ParseError, parse } from "jsonc-parser";
import { CodemodError } from "../../src/engine/errors.js";
import { shownPath } from "../../src/engine/files/paths.js";
import { readSource } from "../../src/engine/files/read.js";
import { positionAt } from "../../src/engine/position.js";

export type Fields = Record<string, unknown>;

/** A value's fields, or none if it is not an object. */
export const fieldsOf = (value: unknown): Fields => (typeof value === "object" && value ? (value as Fields) : {});

/** Every string in a value, however deep. */
export const stringsIn = (value: unknown): string[] =>
  typeof value === "string" ? [value] : Object.values(fieldsOf(value)).flatMap(stringsIn);

/** Reads a package.json or a tsconfig. What is wrong with it goes to `complain`, and what can be read is still used. */
export function readJsonFile(path: string, complain: (message: string) => void): Fields {
  try {
    const { text } = readSource(path);
    const errors: ParseError[] = [];
    const value: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    if (errors[0]) {
      const { line, column } = positionAt(text, errors[0].offset);
      complain(`${shownPath(path)}:${line}:${column} is not valid JSON`);
    }
    return fieldsOf(value);
  } catch (error) {
    complain(`${shownPath(path)}: ${error instanceof CodemodError ? error.message : "it is nested too deeply"}`);
    return {};
  }
}
