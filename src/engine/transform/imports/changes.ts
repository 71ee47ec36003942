import type { ts } from "ts-morph";
import { CodemodError } from "../../errors.js";
import type { Component } from "../component.js";
import type { Edit, Range } from "../define.js";
import { withItsLine } from "../edits.js";
import { headerOf, piecesOf } from "../header.js";
import { continues, remainderOf } from "../pattern/statements.js";
import { type Binding, declarationOf, type ImportStatement, namesDeclaredBy, readBinding } from "./declarations.js";
import { changeClause, importStyleOf, isNamed, newStatements } from "./write.js";

type Names = string | readonly string[] | undefined;

/** What becomes of one of the file's declarations. */
interface Fate {
  declaration: ImportStatement;
  kept: Binding[];
  added: Binding[];
  /** Whether it goes, unless something is added to it. */
  isEmptied: boolean;
}

/** The imports that a transform wants added and removed. They are worked out together, the removals first. */
export class ImportChanges {
  readonly #added = new Map<string, Binding[]>();
  readonly #removed: { module: string; locals: string[] | undefined }[] = [];

  get isEmpty(): boolean {
    return this.#added.size === 0 && this.#removed.length === 0;
  }

  add(module: string, names: Names): void {
    const known = this.#added.get(checked(module)) ?? [];
    const fresh = [names ?? []].flat().map(readBinding);
    // An empty list asks for nothing, and no list for the module's effects.
    if (names !== undefined && fresh.length === 0) return;
    for (const binding of fresh) {
      const same = known.find((one) => isSame(one, binding));
      if (same) same.isType &&= binding.isType;
      else known.push(binding);
    }
    this.#added.set(module, known);
  }

  remove(module: string, names: Names): void {
    const locals = names === undefined ? undefined : [names].flat().map((name) => readBinding(name).local);
    this.#removed.push({ module: checked(module), locals });
  }

  edits(file: ts.SourceFile, text: string, component: Component | undefined): Edit[] {
    const declarations = file.statements.flatMap((statement) => declarationOf(statement) ?? []);
    const style = importStyleOf(file, declarations);
    const fates = declarations.map((declaration) => this.#fateOf(declaration));
    const wanted = [...this.#added].map(([module, bindings]) => ({
      module,
      bindings: missing(module, bindings, fates),
    }));
    checkFree(
      wanted.flatMap(({ bindings }) => bindings),
      file,
      fates,
      style.isRequire,
    );
    const statements = wanted.flatMap(({ module, bindings }) => {
      const own = fates.filter(({ declaration }) => declaration.specifier.text === module);
      const left = bindings.filter((binding) => !merge(binding, own));
      const isBare = this.#added.get(module)?.length === 0 && own.every(isGone);
      return left.length > 0 || isBare ? newStatements(module, left, style) : [];
    });
    const edits = fates.flatMap((fate): Edit[] => {
      const { declaration, kept, added } = fate;
      if (isGone(fate)) return [removal(declaration.statement, file, text)];
      const isSameAsBefore = added.length === 0 && kept.length === declaration.bindings.length;
      return isSameAsBefore ? [] : changeClause(declaration, kept, added, file, style);
    });
    return statements.length > 0 ? [...edits, insertion(statements, fates, file, text, component)] : edits;
  }

  #fateOf(declaration: ImportStatement): Fate {
    const removals = this.#removed.filter(({ module }) => module === declaration.specifier.text);
    const kept = declaration.bindings.filter(
      ({ local }) => !removals.some(({ locals }) => locals?.includes(local) ?? true),
    );
    const isEmptied = kept.length === 0 && (declaration.bindings.length > 0 || removals.some(({ locals }) => !locals));
    return { declaration, kept, added: [], isEmptied };
  }
}

function checked(module: string): string {
  if (typeof module !== "string" || !/^.+$/.test(module))
    throw new TypeError(`Expected the name of a module, not ${module}`);
  return module;
}

const isGone = ({ isEmptied, added }: Fate): boolean => isEmptied && added.length === 0;
const isSame = (a: Binding, b: Binding): boolean => a.local === b.local && a.imported === b.imported;

/** The bindings that the file lacks. One that it has only as a type gives way to the value. */
function missing(module: string, bindings: Binding[], fates: Fate[]): Binding[] {
  return bindings.filter((binding) => {
    for (const fate of fates.filter(({ declaration }) => declaration.specifier.text === module)) {
      const isWhole = fate.declaration.isRequire && binding.imported === "default";
      const there = fate.kept.find((one) => isSame(one, isWhole ? { ...binding, imported: "*" } : binding));
      if (!there) continue;
      if (!there.isType || binding.isType) return false;
      fate.kept = fate.kept.filter((one) => one !== there);
      fate.isEmptied = fate.kept.length === 0;
    }
    return true;
  });
}

function checkFree(bindings: Binding[], file: ts.SourceFile, fates: Fate[], isRequire: boolean): void {
  const declared = file.statements.flatMap((statement) => {
    const kept = fates.find(({ declaration }) => declaration.statement === statement)?.kept;
    return namesDeclaredBy(statement).filter(({ text }) => kept?.some(({ local }) => local === text) ?? true);
  });
  for (const [index, { local, isType }] of bindings.entries()) {
    if (isType && (isRequire || /\.[cm]?jsx?$/.test(file.fileName))) {
      throw new CodemodError(`Cannot import the type ${local} into a JavaScript file`);
    }
    const other = declared.find(({ text }) => text === local);
    if (other || bindings.findIndex((one) => one.local === local) < index) {
      throw new CodemodError(`Cannot import ${local}: the name is taken`, {
        offset: other?.getStart(file),
        hint: `Import it under another, as in "${local} as ${local}2".`,
      });
    }
  }
}

/** Adds a binding to a declaration that has room for it, and tells whether one had. */
function merge(binding: Binding, fates: Fate[]): boolean {
  const hasRoom = ({ declaration: { clause, braces, isType, isRequire }, kept, added }: Fate): boolean => {
    const has = (imported: string): boolean => [...kept, ...added].some((one) => one.imported === imported);
    if (!clause || binding.imported === "*" || (isType && !binding.isType)) return false;
    if (isRequire || isType) return isNamed(binding) && braces !== undefined && !(isRequire && binding.isType);
    return isNamed(binding) ? !has("*") : !has("default") && !binding.isType;
  };
  const roomy = fates.filter(hasRoom);
  const best = roomy.find(({ declaration }) => declaration.isType === binding.isType) ?? roomy[0];
  best?.added.push(binding);
  return best !== undefined;
}

function removal(statement: ts.Statement, file: ts.SourceFile, text: string): Edit {
  const range = { start: statement.getStart(file), end: statement.end };
  const remainder = remainderOf(Object.assign(statement, { parent: file }), file);
  return { ...(remainder ? range : withItsLine(text, range)), text: remainder };
}

/** New imports take the place of one that goes, or follow those that the file starts with, or else its header. */
function insertion(
  statements: string[],
  fates: Fate[],
  file: ts.SourceFile,
  text: string,
  component: Component | undefined,
): Edit {
  const block = component ? mainBlock(component) : { start: 0, end: text.length };
  const own = file.statements.filter((statement) => statement.end > block.start && statement.end <= block.end);
  const pieces = piecesOf(file.text, block.start);
  const code = own.filter(({ end }) => end > (pieces.at(-1)?.end ?? 0));
  const firstOther = code.findIndex((statement) => !declarationOf(statement));
  const leading = fates.filter(({ declaration }) =>
    code.slice(0, firstOther < 0 ? undefined : firstOther).includes(declaration.statement),
  );
  const firstStart = own[0]?.getStart(file) ?? 0;
  const indent = component ? (/\n([ \t]*)$/.exec(text.slice(block.start, firstStart))?.[1] ?? "") : "";
  // Without a semicolon, a `require` would be called by a next line that starts with a bracket.
  const isOpen = /\)$/.test(statements.at(-1) ?? "") && continues(code[firstOther], file);
  const lines = statements.map((statement) => indent + statement).join("\n") + (isOpen ? ";" : "");
  const at = (offset: number, inserted: string): Edit => ({ start: offset, end: offset, text: inserted });

  const gone = leading.find(isGone)?.declaration.statement;
  const place = gone && removal(gone, file, text);
  if (place) return at(place.start, `${lines}\n`);
  // A comment with a blank line under it is about the file, and not about what comes next.
  const apart = pieces.findLast(({ end }) => /^[ \t]*\r?\n[ \t]*\r?\n/.test(text.slice(end, end + 200)));
  const previous = leading.at(-1)?.declaration.statement;
  const after = previous
    ? previous.getStart(file) + previous.getText(file).replace(/\s*\n\s*;$/, "").length
    : Math.max(headerOf(file.text, block.start).at(-1)?.end ?? block.start, apart?.end ?? 0);
  const rest = text.slice(after, block.end);
  if (after === 0) return at(0, `${lines}\n${/^\s*$|^\r?\n/.test(rest) ? "" : "\n"}`);
  const tail = /^[ \t]*(?:\/\/.*|\/\*.*?\*\/[ \t]*)?(?=\r?\n|$)/.exec(rest)?.[0];
  if (tail === undefined) return at(after, `\n${lines}\n`);
  const next = rest.slice(tail.length);
  const isTight = !previous && /^\r?\n[ \t]*\S/.test(next);
  const wasApart = !previous && after > block.start && /^\r?\n[ \t]*\r?\n/.test(next);
  return at(after + tail.length, `${wasApart ? "\n" : ""}\n${lines}${isTight ? "\n" : ""}`);
}

/** The block whose names the markup sees. */
function mainBlock({ blocks }: Component): Range {
  const block =
    blocks.find(({ attributes }) => "setup" in attributes) ??
    blocks.find(({ attributes }) => !("module" in attributes) && attributes.context !== "module") ??
    blocks[0];
  if (!block) throw new CodemodError("Cannot add an import: the component has no script block");
  return block;
}
