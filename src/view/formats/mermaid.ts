import { printable } from "../../runtime/format.js";
import { type Calls, counted, formatCount, isLate, isTest, memberOf, rootsByThread, Status } from "../calls.js";
import { clip } from "../clip.js";
import { endingOf, inputText, memberName, outputText, resultText, threadName } from "../describe.js";
import { foldText, type Step, walker } from "../fold.js";
import type { FormatOptions } from "./format.js";

/** Mermaid refuses a diagram of over 50,000 characters, and nobody reads one of many hundred arrows. */
const MOST_CHARACTERS = 40_000;
const MOST_CALLS = 200;
const LONGEST_TEXT = 60;

/** A sequence diagram with one participant a class, and one for the functions of a file. */
export function* mermaid(calls: Calls, { fold, warn }: FormatOptions): Generator<string> {
  const participants = new Map<string, string>();
  const lines: string[] = [];
  let size = 0;
  const participant = (call: number): string => {
    if (call < 0 || isTest(calls, call)) return "caller";
    const member = memberOf(calls, call);
    const name = member.class || member.file || "functions";
    const id = participants.get(name) ?? `c${participants.size + 1}`;
    if (!participants.has(name)) size += text(name).length + 24;
    participants.set(name, id);
    return id;
  };
  const add = (line: string): void => {
    lines.push(line);
    size += line.length + 3;
  };
  const enter = (call: number): void => {
    const { kind, action, member } = memberOf(calls, call);
    if (kind === "test") {
      add(`Note over caller: ${text(memberName(memberOf(calls, call)))}`);
      return;
    }
    const name = kind === "constructor" ? "new" : action === "call" ? member : `${action} ${member}`;
    const isInstant = calls.status(call) === Status.instant;
    const read = isInstant && outputText(calls, call);
    const arrow = (isLate(calls, call) ? "-)" : "->>") + (isInstant ? "" : "+");
    const label = text(name + inputText(calls, call) + (read ? ` → ${read}` : ""));
    add(`${participant(calls.parent(call))}${arrow}${participant(call)}: ${label}`);
  };
  const leaving = (call: number): string[] => {
    const [from, to, status] = [participant(call), participant(calls.parent(call)), calls.status(call)];
    const output = resultText(calls, call);
    if (status === Status.instant) return [];
    if (isTest(calls, call)) return [`Note over caller: ${text(output || endingOf(calls, call))}`];
    if (status === Status.unfinished) return [`Note over ${from}: ${endingOf(calls, call)}`, `deactivate ${from}`];
    if (status === Status.raised) return [`${from}--x-${to}: ${text(output)}`];
    return [output ? `${from}-->>-${to}: ${text(output)}` : `deactivate ${from}`];
  };

  // The lines that will end the calls being drawn. They are paid for early, so that a cut diagram still fits.
  const endings: string[][] = [];
  let drawn = 0;
  for (const step of steps(calls, fold)) {
    if (step.type === "line") continue;
    if (step.type === "leave") {
      lines.push(...(endings.pop() ?? []));
    } else if (drawn >= MOST_CALLS || size > MOST_CHARACTERS) {
      const next = step.type === "fold" ? (step.hidden[0] as number) : step.call;
      const rest = counted(calls.count - next, "more call");
      lines.push(`Note over caller: … ${rest}`, ...endings.reverse().flat());
      warn(`The diagram stops after ${formatCount(drawn)} calls and leaves out ${rest}. Narrow it with a filter.`);
      break;
    } else if (step.type === "enter") {
      enter(step.call);
      drawn++;
      endings.push(leaving(step.call));
      size += (endings.at(-1) ?? []).join("\n  ").length + 3;
    } else if (step.type === "fold") {
      add(`Note over ${participant(step.hidden[0] as number)}: ${foldText(step)}`);
    } else {
      add(`Note over caller: ${threadName(calls, step.call)}`);
    }
  }

  yield "sequenceDiagram\n  actor caller\n";
  for (const [name, id] of participants) yield `  participant ${id} as ${text(name)}\n`;
  for (const line of lines) yield `  ${line}\n`;
}

function* steps(calls: Calls, fold: boolean): Generator<Step | { type: "thread"; call: number }> {
  const walk = walker(calls, { fold });
  const threads = rootsByThread(calls);
  for (const roots of threads) {
    if (threads.length > 1) yield { type: "thread", call: roots[0] as number };
    yield* walk(roots);
  }
}

/**
 * Writes as an entity code whatever Mermaid or Markdown might act on: comments, directives, HTML, maths, fences and
 * the ends of statements. A colon is safe only before a space, and not in a leading `wrap:`.
 */
function text(raw: string): string {
  const unsafe = /[^\p{L}\p{M}\p{N} .,:_()[\]{}"'=+\-/?!@…→]|:(?! )|(?<=wrap):/giu;
  return clip(printable(raw).trim() || '""', LONGEST_TEXT).replace(unsafe, (char) => `#${char.codePointAt(0)};`);
}
