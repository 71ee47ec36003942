import type { ts } from "ts-morph";
import { CodemodError } from "../../src/engine/errors.js";
import type { Outcome } from "../../src/engine/job.js";
import { didYouMean } from "../../src/engine/suggest.js";
import { parseSource } from "../../src/engine/transform/parse.js";
import { typescript } from "../../src/engine/transform/typescript.js";
import { functionAliases } from "../../src/runtime/function-names.js";
import { fitsWildcard } from "../../src/runtime/wildcard.js";
import { functionAt } from "./functions.js";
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
    .filter((pattern) => !/[/\\]|\.(\{|([cm]?[jt]sx?|vue|svelte)$)|^\*.*\./.test(pattern));
  const [missingClass] = selection.unmatched("classes");
  const [missingMember] = selection.unmatched("members");
  const [missingFunction] = selection.unmatched("functions");
  if (!missingClass && !missingMember && !missingFunction && excluded.length === 0) return;

  const found = outcomes.map(namesIn);
  const all = found.flatMap(({ classes }) => classes);
  const functions = found.flatMap((file) => file.functions);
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

  const leftOut = "Its file is excluded, has a skip comment or could not be traced.";
  const asFunction = (pattern: string): string | undefined =>
    fitsAny(pattern, functions) ? "That is a function. Trace it with --function." : undefined;

  if (missingFunction) {
    const asMember = fitsAny(missingFunction, qualified(all, "members"))
      ? "That is a class's member. Trace it with --member."
      : undefined;
    fail("function", missingFunction, functions, fitsAny(missingFunction, functions) ? leftOut : asMember);
  }
  if (missingClass) {
    const hint = fitsAny(missingClass, classNames) ? leftOut : asFunction(missingClass);
    fail("class", missingClass, classNames, hint);
  }
  if (missingMember) {
    const chosen = all.filter(({ name }) => selection.wantsClass(name));
    const hint = fitsAny(missingMember, qualified(chosen, "fields"))
      ? "That is a data field. Trace it with --events get,set,del."
      : asFunction(missingMember);
    fail(
      selection.choices.classes.length > 0 ? "member of the chosen classes" : "member",
      missingMember,
      qualified(chosen, "members"),
      hint,
    );
  }
  const everything = [...classNames, ...functions, ...qualified(all, "members"), ...qualified(all, "fields")];
  const missing = excluded.find((pattern) => !fitsAny(pattern, everything));
  if (missing) fail("class, member, function or file to exclude", missing, everything);
}

function namesIn({ path, text, failed }: Outcome): { classes: ClassNames[]; functions: string[] } {
  const found = { classes: [] as ClassNames[], functions: [] as string[] };
  if (failed || !text) return found;
  const ts = typescript();
  const file = parseSource(path, text, { parents: false });
  const ancestors: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isClassLike(node)) {
      const members = node.members.flatMap((element) => memberOf(element, node, file)?.name ?? []);
      found.classes.push({ name: className(node, ancestors), members, fields: dataFieldNames(node, file) });
    }
    ancestors.push(node);
    const name = ts.isFunctionLike(node) && functionAt(ancestors, file)?.name;
    if (name) found.functions.push(...functionAliases(name));
    ts.forEachChild(node, visit);
    ancestors.pop();
  };
  visit(file);
  return found;
}
