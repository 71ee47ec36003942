import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readLabel } from "./hook-label.js";
import { arm, halt } from "./program/agent.js";
import { WORKER_FILE } from "./protocol.js";

const nothing = (): void => {};
let atFirstStatement: (() => void) | undefined;

/**
 * Arms the hooks that the process's main script asks for, once, and gives the function for hooked files to call
 * before their first statement. The wishes are read from the script's text, so a hooked file that some other
 * program imports arms nothing, unless it names that script as its `launcher`. Its own `label` then counts.
 */
export function armMain(main: string, label = "", launcher?: string): () => void {
  if (atFirstStatement) return atFirstStatement;
  const launched = launcher !== undefined && join(__dirname, "..", launcher) === main;
  const choice = readLabel(launched ? JSON.stringify(label) : readFileSync(main, "latin1"));
  if (!choice) return nothing;
  arm(choice, () => join(__dirname, WORKER_FILE));
  const first = choice.start ? (): void => halt({ kind: "first-call", main: launched ? undefined : main }) : nothing;
  atFirstStatement = launched ? nothing : first;
  return first;
}
