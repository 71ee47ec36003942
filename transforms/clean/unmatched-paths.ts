import { formatPath, PathMatcher } from "../../src/data/path-pattern.js";
import type { Note } from "../../src/engine/report/note.js";
import { didYouMean } from "../../src/engine/suggest.js";
import { type Document, type Node, ROOT } from "./jsonc/document.js";

/** Enough names to suggest from, however large the files are. */
const MOST_NAMES = 5000;
const MOST_NODES = 20_000;

/** Watches the paths of `--keep` and `--remove` for those that match nothing in any file, as a typo does. */
export class UnmatchedPaths {
  private waiting: { flag: string; pattern: string; matcher: PathMatcher }[];
  /** The last key of each path that the files have. */
  private readonly seen = new Map<string, string>();
  private hasSeenFile = false;

  constructor(patternsByFlag: Record<string, readonly string[] | undefined>) {
    this.waiting = Object.entries(patternsByFlag).flatMap(([flag, patterns]) =>
      [...new Set(patterns)].map((pattern) => ({ flag, pattern, matcher: PathMatcher.of([pattern], "loose") })),
    );
  }

  see(document: Document): void {
    this.hasSeenFile = true;
    if (document.size === 0) return;
    this.waiting = this.waiting.filter(({ matcher }) => !matchesIn(document, ROOT, matcher));
    if (this.waiting.length > 0) this.collectNames(document);
  }

  notes(): Note[] {
    return (this.hasSeenFile ? this.waiting : []).map(({ flag, pattern }) => ({
      level: "warning",
      rule: "unmatched-path",
      message: `--${flag} ${pattern} matches nothing in any file`,
      hint: didYouMean(pattern, this.candidatesFor(pattern)),
    }));
  }

  /** A pattern with a wildcard is far from every whole path, so it is also tried with each key at its end. */
  private candidatesFor(pattern: string): string[] {
    const start = /^.*\*.*\./.exec(pattern)?.[0];
    const ends = start ? [...this.seen.values()].map((key) => start + key) : [];
    return [...this.seen.keys(), ...ends].filter((candidate) => candidate !== pattern);
  }

  private collectNames(document: Document): void {
    const paths = [""];
    for (let node = 1; node < Math.min(document.size, MOST_NODES) && this.seen.size < MOST_NAMES; node++) {
      const outer = paths[document.parent(node)] as string;
      const step = document.hasKey(node) ? formatPath([document.key(node)]) : "[*]";
      const path = outer && !step.startsWith("[") ? `${outer}.${step}` : outer + step;
      paths.push(path);
      if (document.hasKey(node)) this.seen.set(path, step);
    }
  }
}

function matchesIn(document: Document, container: Node, matcher: PathMatcher): boolean {
  let position = 0;
  for (let node = container + 1; node < document.after(container); node = document.after(node), position++) {
    const here = matcher.step(document.hasKey(node) ? document.key(node) : position);
    if (here.matches.length > 0 || (here.live && matchesIn(document, node, here))) return true;
  }
  return false;
}
