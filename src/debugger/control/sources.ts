import { readFileSync, realpathSync } from "node:fs";
import type { Debugger } from "node:inspector";
import { dirname, isAbsolute, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import {
  AnyMap,
  LEAST_UPPER_BOUND,
  originalPositionFor,
  sourceContentFor,
  type TraceMap,
} from "@jridgewell/trace-mapping";
import type { Position } from "../protocol.js";
import { asWritten } from "./as-written.js";
import type { Debuggee } from "./target.js";

/** A line of the source that the user wrote. */
export interface Place {
  /** An absolute path, or the name of a script that has no file. */
  file: string;
  /** Counted from 1. */
  line: number;
  /** Every line of the file, or none if it cannot be had. */
  lines: string[];
}

interface Script {
  file: string;
  mapUrl: string | undefined;
  map?: TraceMap | null;
  /** The lines of each of its sources that was asked for. */
  texts?: Map<string, string[]>;
}

const OUR_FOLDER = dirname(realpathSync(__filename)) + sep;

const TSX = /[\\/]node_modules[\\/]tsx[\\/]dist[\\/]/;

/** Whether a file is Node's, tsx's or ours. This file is built into the same folder as the rest of our code. */
export function isForeignFile(file: string): boolean {
  return (
    file.startsWith("node:") || file.includes(OUR_FOLDER) || TSX.test(file) || /[\\/]\.codemod-kit[\\/]/.test(file)
  );
}

/** The program's scripts, and the way from a position in one back to its source. */
export class Sources {
  readonly #scripts = new Map<string, Script>();
  readonly #tsx = new Set<string>();
  readonly #target: Debuggee;

  constructor(target: Debuggee) {
    this.#target = target;
  }

  add({ scriptId, url, sourceMapURL }: Debugger.ScriptParsedEventDataType): void {
    const file = toPath(url);
    // Nameless scripts come from eval, of which a program may run any number.
    if (url && !isForeignFile(file)) this.#scripts.set(scriptId, { file, mapUrl: sourceMapURL });
    else if (TSX.test(file)) this.#tsx.add(scriptId);
  }

  /** Whether tsx compiled a script to CommonJS, going by the frames that are loading it. */
  isWrappedByTsx({ scriptId }: Position, callers: Debugger.CallFrame[]): boolean {
    return (
      Boolean(this.#scripts.get(scriptId)?.mapUrl) && callers.some(({ location }) => this.#tsx.has(location.scriptId))
    );
  }

  /** The file that a script was loaded from, if it is one of the program's. */
  fileOf({ scriptId }: Position): string | undefined {
    return this.#scripts.get(scriptId)?.file;
  }

  async locate({ scriptId, lineNumber, columnNumber = 0 }: Position): Promise<Place> {
    const script = this.#scripts.get(scriptId) ?? { file: "<unknown>", mapUrl: undefined };
    script.texts ??= new Map();
    if (script.map === undefined) script.map = readMap(script);
    const needle = { line: lineNumber + 1, column: columnNumber };
    const { map } = script;
    const found = map
      ? [needle, { ...needle, bias: LEAST_UPPER_BOUND } as const]
          .map((at) => originalPositionFor(map, at))
          .find(({ source }) => source !== null)
      : undefined;
    const source = found?.source ?? "";
    let lines = script.texts.get(source);
    if (!lines) {
      const text = map && source ? (sourceContentFor(map, source) ?? read(toPath(source))) : await this.#text(scriptId);
      const plain = text && asWritten(text).replace(/^\ufeff|\r?\n$/g, "");
      lines = plain?.split(/\r\n|[\n\r\u2028\u2029]/) ?? [];
      script.texts.set(source, lines);
    }
    return { file: source ? toPath(source) : script.file, line: found?.line ?? needle.line, lines };
  }

  #text(scriptId: string): Promise<string | undefined> {
    return this.#target.post<Debugger.GetScriptSourceReturnType>("Debugger.getScriptSource", { scriptId }).then(
      ({ scriptSource }) => scriptSource,
      () => undefined,
    );
  }
}

/** A script's source map, from its own text or from the disk. One that is missing or broken leaves the script as it is. */
function readMap({ file, mapUrl }: Script): TraceMap | null {
  if (!mapUrl || !isAbsolute(file)) return null;
  try {
    const base = pathToFileURL(file).href;
    const inline = /^data:[^,]*?(;base64)?,/.exec(mapUrl);
    if (!inline) return new AnyMap(readFileSync(new URL(mapUrl, base), "utf8"), new URL(mapUrl, base).href);
    const data = mapUrl.slice(inline[0].length);
    return new AnyMap(inline[1] ? Buffer.from(data, "base64").toString() : decodeURIComponent(data), base);
  } catch {
    return null;
  }
}

function toPath(url: string): string {
  try {
    return fileURLToPath(url);
  } catch {
    return url;
  }
}

function read(path: string): string | undefined {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return undefined;
  }
}
