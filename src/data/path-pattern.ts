import { CodemodError } from "../engine/errors.js";
import { fitsWildcard } from "../runtime/wildcard.js";

/** One step of a pattern. `end` follows a pattern's last step and holds the pattern's index. */
type Step =
  | { type: "wildcard"; text: string; spans: boolean }
  | { type: "exact"; text: string }
  | { type: "any-depth" }
  | { type: "end"; pattern: number };

const STEP = /(?:^|(?<!^)\.)([^.[\]]+)|\[(\d+|\*)\]|\[("(?:[^"\\]|\\.)*")\]/y;
const PLAIN_KEY = /^[\p{L}\p{N}_$@#][\p{L}\p{N}_$@#/:-]*$/u;

/** A path as a pattern that matches it: `rules.semi[1]`, `exports["./private/*"]`. */
export function formatPath(path: readonly (string | number)[]): string {
  let text = "";
  for (const key of path) {
    if (typeof key === "number" || !PLAIN_KEY.test(key)) text += `[${JSON.stringify(key)}]`;
    else text += text ? `.${key}` : key;
  }
  return text;
}

/** Matches a set of path patterns one key at a time, so that a walk pays once for each level. */
export class PathMatcher {
  /** The indexes of the patterns that match the keys taken so far. */
  readonly matches: readonly number[];
  /** Whether a pattern can match here or further down. */
  readonly live: boolean;

  private constructor(
    private readonly steps: readonly Step[],
    private readonly positions: readonly number[],
    private readonly known: Map<string, PathMatcher>,
  ) {
    this.live = positions.length > 0;
    this.matches = positions.flatMap((position) => {
      const step = steps[position];
      return step?.type === "end" ? [step.pattern] : [];
    });
  }

  /**
   * The matcher at the root. A `"loose"` pattern, as users write them, also matches everything under what it names,
   * and its steps may span a key with dots, so that `editor.rulers` finds that key of VS Code's settings.
   */
  static of(patterns: readonly string[], mode: "strict" | "loose"): PathMatcher {
    const steps: Step[] = [];
    const starts = patterns.map((text, pattern) => {
      const start = steps.length;
      steps.push(...parsePattern(text, mode === "loose"));
      if (mode === "loose") steps.push({ type: "any-depth" });
      steps.push({ type: "end", pattern });
      return start;
    });
    return new PathMatcher(steps, [], new Map()).at(starts);
  }

  /** The matcher one key further down. Equal matchers are the same object. */
  step(key: unknown): PathMatcher {
    if (!this.live) return this;
    const name = Object(key) === key ? "" : String(key);
    const next: number[] = [];
    for (const position of this.positions) {
      const step = this.steps[position] as Step;
      if (step.type === "any-depth") next.push(position);
      else if (step.type === "exact" && step.text === name) next.push(position + 1);
      else if (step.type === "wildcard") this.stepWildcard(position, step.text, name, next);
    }
    return this.at(next);
  }

  private stepWildcard(position: number, text: string, name: string, next: number[]): void {
    if (fitsWildcard(text, name)) next.push(position + 1);
    const following = this.steps[position + 1];
    if (following?.type === "wildcard" && following.spans && name.includes(".")) {
      this.stepWildcard(position + 1, `${text}.${following.text}`, name, next);
    }
  }

  private at(positions: number[]): PathMatcher {
    const id = positions.join();
    let matcher = this.known.get(id);
    if (!matcher) {
      const reached = new Set(positions);
      for (const position of reached) if (this.steps[position]?.type === "any-depth") reached.add(position + 1);
      const sorted = [...reached].sort((a, b) => a - b);
      matcher = this.known.get(sorted.join()) ?? new PathMatcher(this.steps, sorted, this.known);
      this.known.set(id, matcher).set(sorted.join(), matcher);
    }
    return matcher;
  }
}

function parsePattern(pattern: string, spans: boolean): Step[] {
  const steps: Step[] = [];
  STEP.lastIndex = 0;
  do {
    const [, name, index, quoted] = STEP.exec(pattern) ?? refuse(pattern);
    if (quoted) steps.push({ type: "exact", text: unquote(quoted) ?? refuse(pattern) });
    else if (name === "**") steps.push({ type: "any-depth" });
    else steps.push({ type: "wildcard", text: (name ?? index) as string, spans: spans && name !== undefined });
  } while (STEP.lastIndex < pattern.length);
  return steps;
}

function unquote(quoted: string): string | undefined {
  try {
    return JSON.parse(quoted) as string;
  } catch {
    return undefined;
  }
}

function refuse(pattern: string): never {
  throw new CodemodError(`${JSON.stringify(pattern)} is not a path`, {
    hint: 'Write a path as a.b, a[0], a.*.b or **.b, and an unusual key as a["./b"].',
  });
}
