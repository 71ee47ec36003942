import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readLabel } from "./hook-label.js";
import { arm, halt } from "./program/agent.js";
import { WORKER_FILE } from "./protocol.js";

let atFirstStatement: (() => void) | undefined;

/**
 * Arms the hooks that the process's main script asks for, once, and gives the function for hooked files to call
 * before their first statement. This runs before the script does, so its wishes are read from its text. That is also
 * why a hooked file that is only imported arms nothing.
 */
export function armMain(main: string): () => void {
  if (atFirstStatement) return atFirstStatement;
  const choice = readLabel(readFileSync(main, "latin1"));
  if (choice) arm(choice, () => join(__dirname, WORKER_FILE));
  atFirstStatement = choice?.start ? (): void => halt({ kind: "first-call", main }) : (): void => {};
  return atFirstStatement;
}
