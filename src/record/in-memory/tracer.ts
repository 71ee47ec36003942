// Also a bundle of its own, which a process loads only when the cache lacks a file.
import { join } from "node:path";
import { packageRoot, portablePath } from "../../../transforms/support-folder.js";
import type { SourceOrigin } from "../../../transforms/trace/draft.js";
import { traceEdits } from "../../../transforms/trace/index.js";
import type { TraceOptions } from "../../../transforms/trace/options.js";
import { Selection } from "../../../transforms/trace/selection.js";
import { looksTraced } from "../../../transforms/untrace/looks-traced.js";
import { isCodemodError } from "../../engine/errors.js";
import { realPath, shownPath } from "../../engine/files/paths.js";
import { positionAt } from "../../engine/position.js";
import type { Edit } from "../../engine/transform/define.js";
import { applyEdits } from "../../engine/transform/edits.js";
import { printable } from "../../runtime/format.js";
import { readText, stampOf } from "../files.js";
import type { SourceFile } from "../run-log.js";
import { type BuiltFile, readBuiltFile } from "./built-file.js";
import { chosenNames } from "./chosen-names.js";
import { namesPackages } from "./own-files.js";
import { importRuntime, type RuntimeImport } from "./runtime-import.js";
import { bundlerMap, nodeMap, type SourceMap, withInlineMap } from "./source-map.js";

/** Who the traced code is for. */
export interface Audience {
  /** For a bundler: the code imports the runtime, and its map comes apart. Otherwise the map is inline. */
  runtime?: RuntimeImport;
  /** Whether events name files from the root, which tells workspaces apart, and not from their package. */
  namesFromRoot?: boolean;
}

/** All that comes of tracing a file. It is plain data, which the cache keeps. */
export interface TracedText {
  /** Absent when the file stays as it is. */
  code?: string;
  map?: SourceMap;
  warnings: string[];
  sources: SourceFile[];
  /** The chosen names that something in the file has, as `--class Cart`. */
  matched: string[];
  /** Other files that the result depends on. */
  inputs: { path: string; stamp: number }[];
}

/** Traces files as they are loaded. */
export class MemoryTracer {
  readonly #root: string;
  readonly #options: TraceOptions;
  readonly #audience: Audience;

  constructor(root: string, options: TraceOptions = {}, audience: Audience = {}) {
    this.#root = root;
    this.#options = options;
    this.#audience = audience;
  }

  /** The traced text alone, or `undefined` when it stays as it is. It needs the runtime to be loaded first. */
  trace(path: string, text: string, warn: (message: string) => void): string | undefined {
    const { code, warnings } = this.traceFile(path, text);
    for (const message of warnings) warn(message);
    return code;
  }

  /** A text that does not parse is left for its loader to judge. */
  traceFile(path: string, text: string): TracedText {
    const { runtime } = this.#audience;
    // Vite has taken the comment that names the map out of the text.
    const built = readBuiltFile(path, (runtime && readText(path)) ?? text);
    // The added code is fitted to the tools that these name.
    const configs = ["package.json", "tsconfig.json"].map((name) => join(packageRoot(path), name));
    const inputs = configs.concat(built?.mapPath ?? []).map((input) => ({ path: input, stamp: stampOf(input) }));
    const result: TracedText = { warnings: [], sources: [], matched: [], inputs };
    const warn = (message: string, offset: number): void => {
      const { line, column } = positionAt(text, offset);
      result.warnings.push(printable(`${shownPath(path, this.#root)}:${line}:${column}: ${message}`));
    };
    try {
      const isTraced = looksTraced(text);
      const edits = isTraced ? [] : this.#edits(path, text, built, result, warn);
      if (runtime && (isTraced || edits.length > 0)) edits.unshift(importRuntime(path, text, runtime));
      if (edits.length === 0) return result;
      const code = applyEdits(text, edits);
      if (runtime) return { ...result, code, map: bundlerMap(path, text, code, edits) };
      return { ...result, code: withInlineMap(code, nodeMap(path, text, edits, built?.map)) };
    } catch (error) {
      if (!isCodemodError(error)) throw error;
      warn(`${error.message}. The file is not traced.`, error.offset ?? 0);
      return result;
    }
  }

  #edits(
    path: string,
    text: string,
    built: BuiltFile | undefined,
    result: TracedText,
    warn: (message: string, offset: number) => void,
  ): Edit[] {
    const selection = new Selection(this.#options, this.#root);
    const nameOf = (file: string): string =>
      this.#audience.namesFromRoot ? shownPath(file, this.#root) : portablePath(packageRoot(path), realPath(file));
    const sources = new Set(built ? [] : [path]);
    const origin: SourceOrigin = (line, column) => {
      const found = built?.originOf({ line, column });
      // A bundle also holds the packages that the project uses.
      if (!found || (namesPackages(found.path) && !namesPackages(path)) || !selection.wantsFile(found.path)) return;
      sources.add(found.path);
      return { file: nameOf(found.path), line: found.line, column: found.column };
    };
    const edits = traceEdits({
      path,
      text,
      selection,
      runtime: "preloaded",
      name: nameOf(path),
      origin: built && origin,
      // Vite only strips types, where ts-node and ts-jest check them.
      unchecked: this.#audience.runtime !== undefined,
      report: (message, { at, level }) => {
        if (level === "warning") warn(message, typeof at === "number" ? at : 0);
      },
    });
    result.sources = [...sources].map((source) => ({
      name: nameOf(source),
      path: source,
      text: built && !stampOf(source) ? built.textOf(source) : undefined,
    }));
    result.matched = chosenNames(selection.choices, (list, name) => !selection.unmatched(list).includes(name));
    return [...edits];
  }
}
