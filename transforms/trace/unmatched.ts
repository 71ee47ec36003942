import type { ts } from "ts-morph";
import { CodemodError } from "../../src/engine/errors.js";
import type { Outcome } from "../../src/engine/job.js";
import { didYouMean } from "../../src/engine/suggest.js";
import { parseSource } from "../../src/engine/transform/parse.js";
import { typescript } from "../../src/engine/transform/typescript.js";
import { fitsWildcard } from "../../src/runtime/wildcard.js";
import { className, dataFieldNames, memberOf } from "./members.js";
import type { Selection } from "./selection.js";

interface ClassNames {
  name: string;
  members: string[];
  fields: string[];
}

/** Throws if a name in the options matches nothing. Only then are all files parsed, to suggest near names. */
export function checkNames(selection: Selection, outcomes: Outcome[]): void {
  // A glob for files may well match none of those given.
  const excluded = selection
    .unmatched("excluded")
    .filter((pattern) => !/[/\\]|\.(\{|[cm]?[jt]sx?$)|^\*.*\./.test(pattern));
  const [missingClass] = selection.unmatched("classes");
  const [missingMember] = selection.unmatched("members");
  if (!missingClass && !missingMember && excluded.length === 0) return;

  const all = outcomes.flatMap(classesIn);
  const qualified = (classes: ClassNames[], list: "members" | "fields"): string[] =>
    classes.flatMap((one) => one[list].flatMap((member) => [member, `${one.name}.${member}`]));
  const classNames = all.map(({ name }) => name);
  const fail = (what: string, pattern: string, names: string[], hint?: string): never => {
    const comparable = names.filter((name) => name.includes(".") === pattern.includes("."));
    throw new CodemodError(`No ${what} matches "${pattern}"`, {
      hint: hint ?? didYouMean(pattern.replaceAll("*", ""), comparable),
    });
  };
  const fitsAny = (pattern: string, names: string[]): boolean => names.some((name) => fitsWildcard(pattern, name));

  if (missingClass) {
    const hint = fitsAny(missingClass, classNames)
      ? "Its file is excluded, has a skip comment or could not be traced."
      : undefined;
    fail("class", missingClass, classNames, hint);
  }
  if (missingMember) {
    const chosen = all.filter(({ name }) => selection.wantsClass(name));
    const hint = fitsAny(missingMember, qualified(chosen, "fields"))
      ? "That is a data field. Trace it with --events get,set,del."
      : undefined;
    fail(
      selection.choices.classes.length > 0 ? "member of the chosen classes" : "member",
      missingMember,
      qualified(chosen, "members"),
      hint,
    );
  }
  const everything = [...classNames, ...qualified(all, "members"), ...qualified(all, "fields")];
  const missing = excluded.find((pattern) => !fitsAny(pattern, everything));
  if (missing) fail("class, member or file to exclude", missing, everything);
}

function classesIn({ path, text, failed }: Outcome): ClassNames[] {
  if (failed || !text?.includes("class")) return [];
  const ts = typescript();
  const file = parseSource(path, text, { parents: false });
  const found: ClassNames[] = [];
  const ancestors: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isClassLike(node)) {
      const members = node.members.flatMap((element) => memberOf(element, node, file)?.name ?? []);
      found.push({ name: className(node, ancestors), members, fields: dataFieldNames(node, file) });
    }
    ancestors.push(node);
    ts.forEachChild(node, visit);
    ancestors.pop();
  };
  visit(file);
  return found;
}
