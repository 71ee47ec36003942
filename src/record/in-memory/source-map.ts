import { basename, dirname, join } from "node:path";
import {
  encodedMappings,
  presortedDecodedMap,
  type SourceMapSegment,
  type TraceMap,
  traceSegment,
} from "@jridgewell/trace-mapping";
import { slashed } from "../../engine/files/paths.js";
import type { Edit } from "../../engine/transform/define.js";
import { anchorsOf } from "./anchors.js";

export interface SourceMap {
  version: 3;
  sources: string[];
  sourcesContent: (string | null)[];
  names: string[];
  mappings: string;
}

const TOKEN = /[\w$]+|[^\S\n]+|[\s\S]/g;

/**
 * The source of all added code. Coverage tools give code that has none to the next token on its line. They pass
 * over this one, which is no file, and debuggers step over what is in node_modules.
 */
const ADDED = { name: "node_modules/codemod-kit/added-code", text: "// Added by codemod-kit, to trace this file.\n" };

const sorted = (edits: readonly Edit[]): Edit[] => edits.toSorted((a, b) => a.start - b.start || a.end - b.end);

const encoded = (mappings: SourceMapSegment[][]): string =>
  encodedMappings(presortedDecodedMap({ version: 3, sources: [], names: [], mappings }));

/** A segment for each token. Those of the author, and the anchors, lead to source 0, and the others to source 1. */
function segmentsOf(
  text: string,
  sortedEdits: readonly Edit[],
  anchors = new Map<number, number>(),
): SourceMapSegment[][] {
  const lineStarts = [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
  let row: SourceMapSegment[] = [];
  const rows = [row];
  let offset = 0;
  let rowStart = 0;
  let line = 0;
  const add = (piece: string, sourceOf: (index: number) => number | undefined): void => {
    for (const { 0: token, index } of piece.matchAll(TOKEN)) {
      const source = sourceOf(index);
      const column = offset + index - rowStart;
      if (token === "\n") {
        row = [];
        rows.push(row);
        rowStart = offset + index + 1;
      } else if (source !== undefined) {
        while (source < (lineStarts[line] as number)) line--;
        while (source >= (lineStarts[line + 1] ?? Number.POSITIVE_INFINITY)) line++;
        row.push([column, 0, line, source - (lineStarts[line] as number)]);
      } else if (row.at(-1)?.[1] !== 1) row.push([column, 1, 0, 0]);
    }
    offset += piece.length;
  };
  let kept = 0;
  for (const edit of sortedEdits) {
    add(text.slice(kept, edit.start), (index) => kept + index);
    add(edit.text, (index) => anchors.get(offset + index));
    kept = edit.end;
  }
  add(text.slice(kept), (index) => kept + index);
  return rows;
}

/** The map for a bundler, under which every coverage figure is that of the untraced file. */
export function bundlerMap(path: string, text: string, code: string, edits: readonly Edit[]): SourceMap {
  const mappings = encoded(segmentsOf(text, sorted(edits), anchorsOf(path, code, sorted(edits))));
  const sources = [path, join(dirname(path), ADDED.name)].map(slashed);
  return { version: 3, sources, sourcesContent: [text, ADDED.text], names: [], mappings };
}

/** The map for Node. With the `earlier` map of a compiled file, it leads on to that one's sources. */
export function nodeMap(path: string, text: string, edits: readonly Edit[], earlier?: TraceMap): SourceMap {
  const follow = (segment: SourceMapSegment): SourceMapSegment => {
    const [column, source, line = 0, sourceColumn = 0] = segment;
    if (source !== 0) return [column];
    return earlier
      ? ([column, ...(traceSegment(earlier, line, sourceColumn) ?? []).slice(1)] as SourceMapSegment)
      : segment;
  };
  const mappings = encoded(segmentsOf(text, sorted(edits)).map((row) => row.map(follow)));
  if (!earlier) return { version: 3, sources: [basename(path)], sourcesContent: [text], names: [], mappings };
  const { resolvedSources: sources, sourcesContent = [], names } = earlier;
  return { version: 3, sources, sourcesContent, names, mappings };
}

/** Code with its map in a comment. */
export const withInlineMap = (code: string, map: SourceMap): string =>
  `${code}\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString("base64")}\n`;
