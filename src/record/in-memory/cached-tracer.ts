import fs from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { distFile } from "../../engine/dist-file.js";
import { digest } from "../digest.js";
import { readText, stampOf } from "../files.js";
import type { InMemoryOptions } from "./options.js";
import { fileTest } from "./own-files.js";
import type { Audience, MemoryTracer, TracedText } from "./tracer.js";

const { mkdirSync, renameSync, rmSync, writeFileSync } = fs;

const TRACER_FILE = "tracer.cjs";

/** A {@link MemoryTracer} that keeps its results on disk, so that an unchanged project never loads the compiler. */
export class CachedTracer {
  readonly #wants: (path: string) => boolean;
  readonly #arguments: ConstructorParameters<typeof MemoryTracer>;
  readonly #cache: string | undefined;
  #tracer: MemoryTracer | undefined;
  #key: string | undefined;
  /** The tracer's own modules load through the same hooks, and `include` may name them. */
  #isBusy = false;

  constructor(root: string, { include = [], ...options }: InMemoryOptions, cache?: string, audience: Audience = {}) {
    this.#wants = fileTest(root, [include].flat());
    this.#arguments = [root, options, audience];
    this.#cache = cache;
  }

  /** Whether a file is one to trace, by its path alone. */
  wants(path: string): boolean {
    return !this.#isBusy && this.#wants(path);
  }

  /** Stands for all that decides the traced code, other than the file. */
  get key(): string {
    this.#key ??= digest(JSON.stringify(this.#arguments) + readText(distFile(TRACER_FILE)));
    return this.#key;
  }

  trace(path: string, text: string): TracedText {
    // A file has one entry, which other choices replace, so the cache grows no larger than the project.
    const slot = digest(path + JSON.stringify(this.#arguments[2]));
    const entry = this.#cache && join(this.#cache, "code", slot);
    const head = `${digest(this.key + text)}\n`;
    const kept = entry && readEntry(entry, head);
    if (kept) return kept;
    const traced = this.#traceAnew(path, text);
    if (entry) writeEntry(entry, head + JSON.stringify(traced));
    return traced;
  }

  #traceAnew(path: string, text: string): TracedText {
    this.#isBusy = true;
    try {
      const load = (): { MemoryTracer: typeof MemoryTracer } => createRequire(import.meta.url)(distFile(TRACER_FILE));
      this.#tracer ??= new (load().MemoryTracer)(...this.#arguments);
      return this.#tracer.traceFile(path, text);
    } finally {
      this.#isBusy = false;
    }
  }
}

function readEntry(path: string, head: string): TracedText | undefined {
  const entry = readText(path);
  if (!entry?.startsWith(head)) return undefined;
  try {
    const traced = JSON.parse(entry.slice(head.length)) as TracedText;
    return traced.inputs.every((input) => stampOf(input.path) === input.stamp) ? traced : undefined;
  } catch {
    return undefined;
  }
}

/** Other processes of the command may be reading the same entry. */
function writeEntry(path: string, entry: string): void {
  const partial = `${path}.${process.getBuiltinModule("crypto").randomUUID()}`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    try {
      writeFileSync(partial, entry);
      renameSync(partial, path);
    } finally {
      rmSync(partial, { force: true });
    }
  } catch {
    // The next run traces the file again.
  }
}
