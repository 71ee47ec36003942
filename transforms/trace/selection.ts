import { realPath } from "../../src/engine/files/paths.js";
import { fileMatcher } from "../../src/engine/find/glob.js";
import { functionAliases } from "../../src/runtime/function-names.js";
import { fitsWildcard } from "../../src/runtime/wildcard.js";
import { packageRoot, portablePath } from "../support-folder.js";
import { classWords } from "./class-words.js";
import { ANONYMOUS } from "./members.js";
import { type Choices, readChoices, type TraceOptions } from "./options.js";
import { isTestOrConfig } from "./traceable.js";

const LISTS = ["classes", "members", "functions", "lines", "excluded"] as const;
type List = (typeof LISTS)[number];

/** Which functions of a file are traced. */
export type FunctionScope = "all" | "named" | "none";

/** Decides what is traced, and remembers which patterns have matched and how much was chosen. */
export class Selection {
  readonly choices: Choices;
  readonly counts = { classes: 0, members: 0, functions: 0 };
  /** Files that the user named one by one. Their functions are traced even if they are tests or configs. */
  readonly namedFiles = new Set<string>();
  readonly #globs: [pattern: string, fits: (path: string) => boolean][];
  readonly #matched = new Map<List, Set<string>>(LISTS.map((list) => [list, new Set()]));

  /** File globs count from `root`. */
  constructor(options: TraceOptions, root: string = process.cwd()) {
    this.choices = readChoices(options);
    // A bare word with a wildcard, such as `get*`, is about names. It must not drop getUser.ts whole.
    const isAboutFiles = (pattern: string): boolean =>
      /[/\\]/.test(pattern) || !pattern.includes("*") || /\.(\*|\{|([cm]?[jt]sx?|vue|svelte)$)/.test(pattern);
    this.#globs = this.choices.excluded.filter(isAboutFiles).map((pattern) => [pattern, fileMatcher(pattern, root)]);
  }

  wantsFile(path: string): boolean {
    const hits = this.#globs.filter(([, fits]) => fits(path));
    for (const [pattern] of hits) this.#matched.get("excluded")?.add(pattern);
    return hits.length === 0;
  }

  /** A quick look that saves parsing most files. It never turns down one that holds a chosen class. */
  mayHoldClass(text: string): boolean {
    const { tracesClasses, lines } = this.choices;
    const classes = lines.length > 0 ? [] : this.choices.classes;
    if (!tracesClasses && lines.length === 0) return false;
    const occurs = (part: string): boolean => ANONYMOUS.includes(part) || text.includes(part);
    const possible = classes.filter((pattern) => pattern.split(/[*?]/).every(occurs));
    if (classes.length > 0 && possible.length === 0) return false;
    for (const name of classWords(text)) {
      if (classes.length === 0 || !name || possible.some((pattern) => fitsWildcard(pattern, name))) return true;
    }
    return false;
  }

  /** The same for functions. */
  functionsIn(path: string, text: string): FunctionScope {
    const { allFunctions, functions, lines } = this.choices;
    if (allFunctions && (this.namedFiles.has(path) || !isTestOrConfig(portablePath(packageRoot(path), realPath(path)))))
      return "all";
    const occurs = (word: string): boolean => text.includes(word) || path.includes(word) || ANONYMOUS.includes(word);
    return [...functions, ...lines].some((pattern) => pattern.split(/\W+/).every(occurs)) ? "named" : "none";
  }

  /** Whether a class is chosen, or may have a member that `lines` names. */
  wantsClass(name: string): boolean {
    const isChosen = this.#choosesClass(name);
    return !this.#matches("excluded", [name]) && (isChosen || this.choices.lines.length > 0);
  }

  wantsMember(className: string, member: string): boolean {
    const names = [member, `${className}.${member}`];
    const isChosen =
      this.#choosesClass(className) && (this.#matches("members", names) || this.choices.members.length === 0);
    return !this.#matches("excluded", names) && (isChosen || this.#matches("lines", names));
  }

  wantsFunction(name: string, scope: FunctionScope): boolean {
    const isChosen = this.namesFunction(name) || scope === "all";
    return !this.#matches("excluded", functionAliases(name)) && isChosen;
  }

  /** Whether a function was asked for by name. */
  namesFunction(name: string): boolean {
    const { functions, lines } = this.choices;
    if (functions.length + lines.length === 0) return false;
    const hasLines = this.wantsLines("", name);
    return this.#matches("functions", functionAliases(name)) || hasLines;
  }

  /** `className` is empty for a function. */
  wantsLines(className: string, member: string): boolean {
    return this.#matches("lines", className ? [member, `${className}.${member}`] : functionAliases(member));
  }

  /** The patterns of a list that have matched nothing so far. */
  unmatched(list: List): string[] {
    return this.choices[list].filter((pattern) => !this.#matched.get(list)?.has(pattern));
  }

  #choosesClass(name: string): boolean {
    const { tracesClasses, classes } = this.choices;
    return tracesClasses && (this.#matches("classes", [name]) || classes.length === 0);
  }

  #matches(list: List, names: string[]): boolean {
    const hits = this.choices[list].filter((pattern) => names.some((name) => fitsWildcard(pattern, name)));
    for (const pattern of hits) this.#matched.get(list)?.add(pattern);
    return hits.length > 0;
  }
}
