import { statSync } from "node:fs";
import { createRequire } from "node:module";
import type * as JsoncParser from "jsonc-parser";
import { readSource } from "./read.js";

/** A JSON object that nothing is known about yet. */
export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function isFile(path: string | URL): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}

/** The object in a file that is consulted, such as a base config, or `undefined` if there is none to be read. */
export function readObject(path: string): JsonObject | undefined {
  try {
    return isFile(path) ? parseObject(readSource(path).text) : undefined;
  } catch {
    return undefined;
  }
}

/** The object that JSONC text holds. Text with only comments is an empty object, as it is for TypeScript. */
export function parseObject(text: string): JsonObject | undefined {
  let value: unknown;
  const errors: JsoncParser.ParseError[] = [];
  try {
    value = JSON.parse(text);
  } catch {
    const { parse } = createRequire(import.meta.url)("jsonc-parser") as typeof JsoncParser;
    value = parse(text.replace(/^\ufeff/, ""), errors, { allowTrailingComma: true, allowEmptyContent: true }) ?? {};
  }
  return errors.length === 0 && isObject(value) ? value : undefined;
}
