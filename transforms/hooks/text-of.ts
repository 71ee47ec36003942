import { readSource } from "../../src/engine/files/read.js";

/** The text of a file that is only looked at. If it cannot be read, there is nothing in it to find. */
export function textOf(path: string): string {
  try {
    return readSource(path).text;
  } catch {
    return "";
  }
}
