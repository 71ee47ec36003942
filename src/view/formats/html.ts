import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { distFile } from "../../engine/dist-file.js";
import { type Calls, formatCount } from "../calls.js";
import { pack } from "../payload.js";
import type { FormatOptions } from "./format.js";

/** The tree's rows must fit in the tallest element that browsers allow, and the data in one string. */
export const MOST_CALLS = 500_000;
const MOST_VALUE_CHARACTERS = 200_000_000;

/** One page that needs no network. The trace is in it as base64, so no traced text is ever read as HTML. */
export function* html(calls: Calls, { name, warnings, warn }: FormatOptions): Generator<string> {
  const count = countThatFits(calls);
  const notes = [...warnings];
  if (count < calls.count) {
    const note = `The page holds the first ${formatCount(count)} of ${formatCount(calls.count)} calls. Narrow it with a filter.`;
    notes.push(note);
    warn(note);
  }
  const script = readFileSync(distFile("page.js"), "utf8");
  const style = readFileSync(distFile("page-style.css"), "utf8");
  const hash = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
  yield `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src ${hash(script)}; style-src ${hash(style)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Trace</title>
<style>${style}</style>
<body>
<p id="loading">Opening the trace. If this stays, scripts are blocked here: download the page and open it from disk.</p>
<script id="trace" type="application/octet-stream">`;
  yield gzipSync(JSON.stringify(pack(calls, count, name, notes))).toString("base64");
  yield `</script>\n<script>${script}</script>\n</html>\n`;
}

function countThatFits(calls: Calls): number {
  const seen = new Uint8Array(calls.values.length);
  let characters = 0;
  let count = 0;
  for (; count < Math.min(calls.count, MOST_CALLS) && characters < MOST_VALUE_CHARACTERS; count++) {
    for (const index of [calls.input(count), calls.output(count)]) {
      if (!seen[index]) characters += calls.values[index]?.length ?? 0;
      seen[index] = 1;
    }
  }
  return count;
}
