import { isAbsolute, relative } from "node:path";
import { printable } from "../../runtime/format.js";
import type { Crash } from "../protocol.js";
import { ADDED_FUNCTION, type Frame } from "./frames.js";
import { isForeignFile, type Place } from "./sources.js";

const WIDEST_SOURCE = 200;

/** Lines as text for a terminal or a log. Nothing that the program or its source holds can act as a control code. */
export function asText(lines: string[]): string {
  return lines.map((line) => `${printable(line.replaceAll("\t", "  "))}\n`).join("");
}

/** A frame's function, file and line. */
export async function frameTitle(frame: Frame): Promise<string> {
  const { file, line } = await frame.place();
  const near = isAbsolute(file) ? relative(".", file) : file;
  return `${frame.name} (${near.startsWith("..") ? file : near}:${line})`;
}

/** Numbered lines of source, with an arrow at the frame's own. */
export function listing({ lines, line }: Place, first: number = line, last: number = line): string[] {
  const from = Math.max(first, 1);
  return lines.slice(from - 1, last).map((text, index) => {
    const shown = text.length > WIDEST_SOURCE ? `${text.slice(0, WIDEST_SOURCE)}…` : text;
    return `${from + index === line ? "->" : "  "} ${String(from + index).padStart(4)}  ${shown}`.trimEnd();
  });
}

/** The stack, innermost first, with a mark on the selected frame. */
export async function stackLines(frames: Frame[], limit: number, selected?: number): Promise<string[]> {
  const titles = await Promise.all(frames.slice(0, limit).map(frameTitle));
  return [...titles.map((title, index) => `${index === selected ? ">" : " "} at ${title}`), ...more(frames, limit)];
}

/** The stack with each frame's source line and variables, for when nobody can ask for them. */
export async function fullStack(frames: Frame[], limit: number): Promise<string[]> {
  const lines: string[] = [];
  for (const frame of frames.slice(0, limit)) {
    const details = [...listing(await frame.place()), ...(await frame.locals()).map((local) => `   ${local}`)];
    lines.push(`  at ${await frameTitle(frame)}`, ...details.map((line) => `    ${line}`));
  }
  return [...lines, ...more(frames, limit)];
}

/** What crashed. When no frame was kept, the error's own stack stands in. */
export function crashHeading({ headline, stack, frames }: Crash, rejected: boolean, limit: number): string[] {
  const heading = `${rejected ? "Unhandled rejection:" : "Uncaught"} ${headline}`.split("\n");
  if (frames.length > 0) return heading;
  const own = stack
    .map((line) => line.trim())
    .filter((line) => {
      const [, name = "", file = line.slice("at ".length)] = /^at (.*?) \((.*)\)$/.exec(line) ?? [];
      return !isForeignFile(file.replace(/^async /, "")) && !ADDED_FUNCTION.test(name);
    });
  return [
    ...heading,
    ...own.slice(0, limit).map((line) => `  ${line}`),
    "No variables were kept: the error was raised inside Node, by a stack overflow, or before the hooks were armed.",
  ];
}

function more(frames: Frame[], limit: number): string[] {
  return frames.length > limit ? [`  … ${frames.length - limit} more`] : [];
}
