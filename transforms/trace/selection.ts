import { resolve } from "node:path";
import picomatch from "picomatch";
import { isDeclaration, isScript } from "../../src/engine/transform/parse.js";
import { fitsWildcard } from "../../src/runtime/wildcard.js";
import { portablePath } from "../support-folder.js";
import { classWords } from "./class-words.js";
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
    const { classes } = this.choices;
    const occurs = (part: string): boolean => ANONYMOUS.includes(part) || text.includes(part);
    const possible = classes.filter((pattern) => pattern.split(/[*?]/).every(occurs));
    if (classes.length > 0 && possible.length === 0) return false;
    for (const name of classWords(text)) {
      if (classes.length === 0 || !name || possible.some((pattern) => fitsWildcard(pattern, name))) return true;
    }
    return false;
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
