import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import type { EmptyKind } from "../../../src/data/empty-kinds.js";
import { PathMatcher } from "../../../src/data/path-pattern.js";
import { shownPath } from "../../../src/engine/files/paths.js";
import { memoized } from "../../../src/engine/memoized.js";
import { type Document, NONE, type Node, ROOT } from "../jsonc/document.js";
import { pathFinder } from "../jsonc/paths.js";
import type { NpmLocks } from "../npm-locks.js";
import type { Configs } from "../tsconfig/configs.js";
import { tsconfigTester } from "../tsconfig/tests.js";
import type { Condition, Inert, Profile } from "./profile.js";

/** The other files that a value's meaning may depend on. They are remembered, so a run has its own. */
export interface Neighbours {
  configs: Configs;
  locks: NpmLocks;
}

/** A profile applied to one document. */
export interface ProfileJudge {
  /** Step this down to a node, and pass what it matches there to `reasonToKeep`. */
  matcher: PathMatcher;
  reasonToKeep(node: Node, kind: EmptyKind, matches: readonly number[]): string | undefined;
}

/** A profile's patterns in one matcher, and for each pattern its rule or its reason. */
const compile = memoized((profile: Profile): { matcher: PathMatcher; meanings: (Inert | string)[] } => {
  const rules = profile.inert.flatMap((rule) => rule.paths.map((path): [string, Inert] => [path, rule]));
  const entries = [...rules, ...Object.entries(profile.reasons)];
  const patterns = entries.map(([pattern]) => pattern);
  return { matcher: PathMatcher.of(patterns, "strict"), meanings: entries.map(([, meaning]) => meaning) };
});

/** Applies a profile to the document at `path`. Without a path, what depends on other files is kept. */
export function createJudge(
  profile: Profile,
  document: Document,
  path: string | undefined,
  { configs, locks }: Neighbours,
): ProfileJudge {
  const { matcher, meanings } = compile(profile);
  const pathOf = pathFinder(document);
  const testTsconfig = tsconfigTester(document, path, configs);
  const hasField = memoized(
    (keys: readonly string[]): boolean =>
      keys.reduce((node, key) => (node === NONE ? NONE : document.member(node, key)), ROOT) !== NONE,
  );

  const objection = (condition: Condition, node: Node): string | undefined => {
    switch (condition.test) {
      case "has-field":
        return hasField(condition.path) ? condition.reason : undefined;
      case "has-file":
        return path && existsSync(join(dirname(path), condition.name)) ? condition.reason : undefined;
      case "in-lock-file": {
        const lock = path && locks.mirroring(dirname(path), document.key(node));
        return lock && `${shownPath(lock, dirname(path))} has it too, and would change at the next install`;
      }
      case "not-last":
        return document.after(node) < document.after(document.parent(node)) ? condition.reason : undefined;
      default:
        return testTsconfig(condition.test, pathOf(node).map(String));
    }
  };

  return {
    matcher,
    reasonToKeep(node, kind, matches): string | undefined {
      for (const match of matches) {
        const meaning = meanings[match] as Inert | string;
        if (typeof meaning === "string") return meaning;
        if (!meaning.values.includes(kind)) continue;
        return meaning.unless?.reduce<string | undefined>((found, next) => found ?? objection(next, node), undefined);
      }
      return "it is not known to be inert";
    },
  };
}
