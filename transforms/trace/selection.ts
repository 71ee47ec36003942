import { resolve } from "node:path";
import picomatch from "picomatch";
import { isDeclaration, isScript } from "../../src/engine/parse.js";
import { fitsWildcard } from "../../src/runtime/wildcard.js";
import { portablePath } from "../support-folder.js";
import { type Choices, readChoices, type TraceOptions } from "./options.js";

export const ANONYMOUS = "(anonymous)";

/** Whether a path names source that can be traced. */
export function isTraceable(path: string): boolean {
  return isScript(path) && !isDeclaration(path);
}

export function whyNotTraceable(path: string): string {
  return isDeclaration(path) ? "it is a declaration file" : "it is not JavaScript or TypeScript";
}

type List = "classes" | "members" | "excluded";

/** Decides what is traced, and remembers which patterns have matched and how much was chosen. */
export class Selection {
  readonly choices: Choices;
  readonly counts = { classes: 0, members: 0 };
  readonly #root: string;
  readonly #globs: [pattern: string, fits: (path: string) => boolean][];
  readonly #matched: Record<List, Set<string>> = { classes: new Set(), members: new Set(), excluded: new Set() };

  /** File globs count from `root`. */
  constructor(options: TraceOptions, root: string = process.cwd()) {
    this.choices = readChoices(options);
    this.#root = root;
    this.#globs = this.choices.excluded.map((pattern) => {
      const slashed = pattern.replaceAll("\\", "/");
      const path = portablePath(root, resolve(root, slashed)) || "**";
      const anywhere = slashed.includes("/") ? [] : [`**/${path}`, `**/${path}/**`];
      const fits = picomatch([path, `${path}/**`, ...anywhere], { dot: true });
      // A bare word with a wildcard, such as `get*`, is about names. It must not drop getUser.ts whole.
      const isAboutFiles = slashed.includes("/") || !slashed.includes("*") || /\.(\*|\{|[cm]?[jt]sx?$)/.test(slashed);
      return [pattern, (file) => isAboutFiles && (file === path || file.startsWith(`${path}/`) || fits(file))];
    });
  }

  wantsFile(path: string): boolean {
    const relative = this.#globs.length > 0 ? portablePath(this.#root, path) : "";
    const hits = this.#globs.filter(([, fits]) => fits(relative));
    for (const [pattern] of hits) this.#matched.excluded.add(pattern);
    return hits.length === 0;
  }

  /** A quick look that saves parsing most files. It never turns down one that holds a chosen class. */
  mayHoldClass(text: string): boolean {
    const occurs = (part: string): boolean => ANONYMOUS.includes(part) || text.includes(part);
    const { classes } = this.choices;
    return (classes.length === 0 || classes.some((name) => name.split(/[*?]/).every(occurs))) && hasClassKeyword(text);
  }

  wantsClass(name: string): boolean {
    return this.#wants("classes", [name]);
  }

  wantsMember(className: string, member: string): boolean {
    return this.#wants("members", [member, `${className}.${member}`]);
  }

  /** The patterns of a list that have matched nothing so far. */
  unmatched(list: List): string[] {
    return this.choices[list].filter((pattern) => !this.#matched[list].has(pattern));
  }

  #wants(list: List, names: string[]): boolean {
    const chosen = this.#matches(list, names) || this.choices[list].length === 0;
    return !this.#matches("excluded", names) && chosen;
  }

  #matches(list: List, names: string[]): boolean {
    const hits = this.choices[list].filter((pattern) => names.some((name) => fitsWildcard(pattern, name)));
    for (const pattern of hits) this.#matched[list].add(pattern);
    return hits.length > 0;
  }
}

/** Whether `class` stands anywhere but in the starred lines of a block comment, where documentation often has it. */
function hasClassKeyword(text: string): boolean {
  const word = /\bclass\b/g;
  for (let found = word.exec(text); found; found = word.exec(text)) {
    const lineStart = text.lastIndexOf("\n", found.index) + 1;
    if (!/^[ \t]*\* /.test(text.slice(lineStart, found.index))) return true;
    const commentStart = text.lastIndexOf("/*", lineStart);
    const commentEnd = text.indexOf("*/", commentStart);
    const opensLine = text.slice(text.lastIndexOf("\n", commentStart) + 1, commentStart).trim() === "";
    if (commentStart < 0 || !opensLine || commentEnd < found.index) return true;
    word.lastIndex = commentEnd;
  }
  return false;
}
