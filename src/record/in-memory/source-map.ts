import { basename } from "node:path";
import {
  encodedMappings,
  presortedDecodedMap,
  type SourceMapSegment,
  type TraceMap,
  traceSegment,
} from "@jridgewell/trace-mapping";
import type { Edit } from "../../engine/transform/define.js";

export interface SourceMap {
  version: 3;
  sources: string[];
  sourcesContent: (string | null)[];
  names: string[];
  mappings: string;
}

const TOKEN = /[\w$]+|[^\S\n]+|[\s\S]/g;

/** A segment for each token that the author wrote. What the edits add leads nowhere. */
function segmentsOf(text: string, edits: readonly Edit[]): SourceMapSegment[][] {
  let row: SourceMapSegment[] = [];
  const rows = [row];
  let column = 0;
  const source = { offset: 0, line: 0, column: 0 };
  const newRow = (): void => {
    row = [];
    rows.push(row);
    column = 0;
  };
  const advance = (end: number, isKept: boolean): void => {
    for (const token of text.slice(source.offset, end).match(TOKEN) ?? []) {
      if (token === "\n") {
        source.line++;
        source.column = 0;
        if (isKept) newRow();
        continue;
      }
      if (isKept) {
        row.push([column, 0, source.line, source.column]);
        column += token.length;
      }
      source.column += token.length;
    }
    source.offset = end;
  };
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    advance(edit.start, true);
    for (const [index, line] of edit.text.split("\n").entries()) {
      if (index > 0) newRow();
      if (line !== "") row.push([column]);
      column += line.length;
    }
    advance(edit.end, false);
  }
  advance(text.length, true);
  return rows;
}

/** The map of an edited text. With the `earlier` map of a compiled file, it leads on to that one's sources. */
export function sourceMapOf(path: string, text: string, edits: readonly Edit[], earlier?: TraceMap): SourceMap {
  const own = segmentsOf(text, edits);
  const segments = earlier ? own.map((row) => row.map((segment) => follow(segment, earlier))) : own;
  const mappings = encodedMappings(presortedDecodedMap({ version: 3, sources: [], names: [], mappings: segments }));
  if (!earlier) return { version: 3, sources: [basename(path)], sourcesContent: [text], names: [], mappings };
  const { resolvedSources: sources, sourcesContent = [], names } = earlier;
  return { version: 3, sources, sourcesContent, names, mappings };
}

function follow([column, , line, sourceColumn = 0]: SourceMapSegment, earlier: TraceMap): SourceMapSegment {
  const [, ...origin] = (line !== undefined && traceSegment(earlier, line, sourceColumn)) || [];
  return [column, ...origin] as SourceMapSegment;
}

/** Code with its map in a comment. */
export const withInlineMap = (code: string, map: SourceMap): string =>
  `${code}\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString("base64")}\n`;
