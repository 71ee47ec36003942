import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { AnyMap, decodedMappings, type TraceMap } from "@jridgewell/trace-mapping";
import { packageRoot } from "../../../transforms/support-folder.js";
import type { Position } from "../../engine/position.js";
import { readText } from "../files.js";

const MAP_COMMENT = /^\/\/[#@] sourceMappingURL=(\S+)\s*$/gm;

/** A file that a compiler or a bundler made, as its source map tells. */
export interface BuiltFile {
  map: TraceMap;
  /** The map's own file, unless it is inline. */
  mapPath: string | undefined;
  /** The text of a source, if the map holds it. */
  textOf(path: string): string | undefined;
  /** Where the author wrote what is at a place. Helpers that the compiler added have no such place. */
  originOf(place: Position): (Position & { path: string }) | undefined;
}

export function readBuiltFile(path: string, text: string): BuiltFile | undefined {
  const address = [...text.matchAll(MAP_COMMENT)].at(-1)?.[1];
  if (!address) return undefined;
  try {
    const file = pathToFileURL(path);
    const url = new URL(address, file);
    const mapPath = url.protocol === "data:" ? undefined : fileURLToPath(url);
    const json = mapPath ? readText(mapPath) : Buffer.from(address.slice(address.indexOf(",") + 1), "base64");
    const map = new AnyMap(String(json), (mapPath ? url : file).href);
    const paths = map.resolvedSources.map((source) => pathOfSource(source, path));
    const rows = decodedMappings(map);
    const originOf: BuiltFile["originOf"] = ({ line, column }) => {
      const row = rows[line - 1] ?? [];
      const [, source, originLine = 0, originColumn = 0] = row.findLast(([start]) => start < column) ?? row[0] ?? [];
      const origin = source === undefined ? undefined : paths[source];
      return origin === undefined ? undefined : { path: origin, line: originLine + 1, column: originColumn + 1 };
    };
    return { map, mapPath, originOf, textOf: (source) => map.sourcesContent?.[paths.indexOf(source)] ?? undefined };
  } catch {
    // Node too passes over a map that it cannot read.
    return undefined;
  }
}

/** webpack names a source `webpack://app/./src/a.ts`, and its own helpers `webpack://app/webpack/bootstrap`. */
function pathOfSource(source: string, builtPath: string): string | undefined {
  if (source.startsWith("file:")) return fileURLToPath(source);
  const rest = source.replace(/^[\w-]+:\/\/[^/]*\//, "");
  return rest.startsWith("webpack/") ? undefined : resolve(packageRoot(builtPath), rest);
}
