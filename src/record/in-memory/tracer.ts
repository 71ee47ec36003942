import MagicString from "magic-string";
import { traceEdits } from "../../../transforms/trace/index.js";
import { Selection } from "../../../transforms/trace/selection.js";
import { looksTraced } from "../../../transforms/untrace/index.js";
import { CodemodError, isCodemodError } from "../../engine/errors.js";
import { shownPath } from "../../engine/files/paths.js";
import { positionAt } from "../../engine/position.js";
import { printable } from "../../runtime/format.js";
import { type InMemoryOptions, storedTraceOptions } from "./options.js";
import { fileTest } from "./own-files.js";

/** Traces files as they are loaded. The code that it gives needs the runtime to be loaded first. */
export class MemoryTracer {
  /** Whether a file is one to trace, by its path alone. */
  readonly wants: (path: string) => boolean;
  readonly #selection: Selection;

  /** Each given option takes the place of the one that is stored in package.json. */
  constructor(root: string, { include = [], ...options }: InMemoryOptions = {}) {
    const stored = storedTraceOptions(root);
    const given = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
    try {
      this.#selection = new Selection({ ...stored.options, ...given }, given.exclude ? root : stored.folder);
    } catch (error) {
      // Neither Node nor Vite prints a hint.
      throw isCodemodError(error) && error.hint ? new CodemodError(`${error.message} ${error.hint}`) : error;
    }
    this.wants = fileTest(root, [include].flat());
  }

  /** The traced text, or `undefined` when it stays as it is. A text that does not parse is left for its loader to judge. */
  trace(path: string, text: string, warn: (message: string) => void): MagicString | undefined {
    if (looksTraced(text)) return undefined;
    const tell = (message: string, offset: number): void => {
      const { line, column } = positionAt(text, offset);
      warn(printable(`${shownPath(path)}:${line}:${column}: ${message}`));
    };
    try {
      const edits = traceEdits({
        path,
        text,
        selection: this.#selection,
        runtime: "preloaded",
        report: (message, { at, level }) => {
          if (level === "warning") tell(message, typeof at === "number" ? at : 0);
        },
      });
      if (edits.length === 0) return undefined;
      const traced = new MagicString(text);
      for (const { start, end, text: added } of edits) {
        if (start === end) traced.appendLeft(start, added);
        else traced.update(start, end, added);
      }
      return traced;
    } catch (error) {
      if (!isCodemodError(error)) throw error;
      tell(`${error.message}. The file is not traced.`, error.offset ?? 0);
      return undefined;
    }
  }
}
