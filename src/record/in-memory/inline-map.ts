import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { AnyMap, type TraceMap, traceSegment } from "@jridgewell/trace-mapping";
import type MagicString from "magic-string";
import { SourceMap, type SourceMapSegment } from "magic-string";

const MAP_COMMENT = /^\/\/[#@] sourceMappingURL=(\S+)\s*$/gm;

/** The traced text with its source map in a comment. If the file was compiled, the map leads on to its sources. */
export function withInlineMap(traced: MagicString, path: string): string {
  const url = pathToFileURL(path);
  const own = traced.generateDecodedMap({ hires: "boundary" });
  const earlier = earlierMap(traced.original, url);
  const map = earlier
    ? new SourceMap({
        ...own,
        sources: earlier.resolvedSources,
        sourcesContent: earlier.sourcesContent as string[],
        names: earlier.names,
        mappings: own.mappings.map((line) => line.map((segment) => follow(segment, earlier))),
      })
    : new SourceMap({ ...own, sources: [url.href], sourcesContent: [traced.original] });
  return `${traced.toString()}\n//# sourceMappingURL=${map.toUrl()}\n`;
}

function follow([column, , line = 0, sourceColumn = 0]: SourceMapSegment, earlier: TraceMap): SourceMapSegment {
  const [, ...origin] = traceSegment(earlier, line, sourceColumn) ?? [];
  return [column, ...origin] as SourceMapSegment;
}

function earlierMap(text: string, file: URL): TraceMap | undefined {
  const address = [...text.matchAll(MAP_COMMENT)].at(-1)?.[1];
  if (!address) return undefined;
  try {
    const url = new URL(address, file);
    if (url.protocol !== "data:") return new AnyMap(readFileSync(url, "utf8"), url.href);
    return new AnyMap(Buffer.from(address.slice(address.indexOf(",") + 1), "base64").toString(), file.href);
  } catch {
    // Node too passes over a map that it cannot read.
    return undefined;
  }
}
