import { resolve } from "node:path";
import type { SourceFile, ts } from "ts-morph";
import { isCodemodError } from "../../errors.js";
import { isInstalled, isWithin } from "../../files/paths.js";
import type { UnsavedDisk } from "../../files/unsaved-disk.js";
import { findFiles } from "../../find/find.js";
import { errorNote, hasError, type Note } from "../../report/note.js";
import { staleMarkupNotes } from "../check-markup.js";
import { checkResult } from "../check-result.js";
import { isComponent } from "../component.js";
import { positionOf, shortened } from "../morph/errors.js";
import { slowEditWatch } from "../morph/slow-edits.js";
import { checkNotMarkup, checkParsed, checkSourceSize, holdsCode } from "../parse.js";
import { typescript } from "../typescript.js";
import type { ProjectConfig } from "./config.js";
import type { ProjectReportOptions, ProjectTransform } from "./define.js";
import type { ProjectLayout } from "./layout.js";
import { looseEnds } from "./loose-ends.js";
import { afterMoves, type Move } from "./moves.js";
import { Outputs } from "./outputs.js";
import { WholeProject } from "./whole-project.js";

/** A note with the absolute path of its file, unless it is about the whole run. */
export type PlacedNote = Note & { path?: string | undefined };

/** Where a project transform runs. */
export interface Setting {
  layout: ProjectLayout;
  /** The folders whose code makes up the project. */
  roots: readonly string[];
  /** Where the transform's relative paths start. */
  cwd: string;
  isLeftOut?(path: string): boolean;
  notice?: ((note: Note) => void) | undefined;
}

const FAST_WAY =
  "Gather a file's edits for one sourceFile.applyTextChanges, or make them with find and edit in a --next transform.";

/** Runs a project transform, which leaves its changes on `disk`. It never throws: what goes wrong becomes an error note. */
export async function applyProjectTransform<Options>(
  transform: ProjectTransform<Options>,
  options: Options,
  chosen: readonly string[],
  disk: UnsavedDisk,
  setting: Setting,
): Promise<{ notes: PlacedNote[]; moves: Move[] }> {
  const notes: PlacedNote[] = [];
  const before = disk.snapshot();
  const checksSyntax = transform.checkSyntax !== false;
  try {
    const { whole, files } = load(chosen, disk, setting, checksSyntax, notes);
    if (hasError(notes)) return { notes, moves: [] };
    const report = (message: string, { at, level = "info", rule, hint }: ProjectReportOptions = {}): void => {
      if (at !== undefined && typeof at?.getSourceFile !== "function")
        throw new TypeError(`Expected a node, not ${at}`);
      const file = at?.getSourceFile();
      const place = at && at !== file ? positionOf(at.compilerNode) : undefined;
      const note = { level, message: String(message), rule, hint, ...place, path: file && resolve(file.getFilePath()) };
      notes.push(note);
      movesBefore.set(note, whole.moves.length);
    };
    const movesBefore = new Map<PlacedNote, number>();
    await transform.run({ project: whole.project, files, options, report });
    if (hasError(notes)) return { notes, moves: [] };
    whole.moveCompanions();
    whole.settle();
    for (const [note, count] of movesBefore) {
      note.path &&= afterMoves(whole.moves.slice(count), note.path);
    }
    if (checksSyntax) notes.push(...checkChanged(transform.name, before, disk));
    return { notes: notes.concat(whole.warnings, looseEnds(whole, before, disk, setting.roots)), moves: whole.moves };
  } catch (error) {
    return { notes: [...notes, errorNote(shortened(error))], moves: [] };
  }
}

/** The project holds all the code under the roots, since a tsconfig often leaves out tests and scripts that use the rest. */
function load(
  chosen: readonly string[],
  disk: UnsavedDisk,
  { layout, roots, cwd, isLeftOut, notice }: Setting,
  checksSyntax: boolean,
  notes: PlacedNote[],
): { whole: WholeProject; files: SourceFile[] } {
  const outputs = new Outputs(layout);
  const found = [...findFiles(roots, { selects: holdsCode }).files, ...[...disk.files.keys()].filter(holdsCode)];
  const configs = new Set([...chosen, ...found].map((path) => layout.configOf(path)));
  const isOurs = (path: string): boolean => roots.some((root) => isWithin(root, path)) || !isInstalled(path);
  const listed = new Set([...configs].flatMap(({ fileNames }) => [...fileNames]).filter(isOurs));
  const others = [...listed, ...found.filter((path) => !listed.has(path) && !outputs.sourceOf(path))];
  const main = new Set(chosen.map((path) => layout.configOf(path)));
  for (const config of configs) {
    if (config.fault && main.has(config)) throw config.fault;
    if (config.fault) notes.push({ ...errorNote(config.fault), level: "warning", rule: "unread-config" });
  }
  const whole = new WholeProject(disk, {
    layout,
    cwd,
    options: merged([...configs]),
    edited: slowEditWatch(notice, FAST_WAY),
  });
  const add = (path: string, isChosen: boolean): SourceFile[] => {
    let text: string | undefined;
    try {
      text = disk.read(path);
      checkNotMarkup(path);
      checkSourceSize(text);
      const file = whole.project.addSourceFileAtPath(path);
      if (isChosen && checksSyntax && holdsCode(path)) checkParsed(file.compilerNode);
      return [file];
    } catch (error) {
      if (!isCodemodError(error)) throw error;
      const note = { ...errorNote(error, text), path };
      notes.push(isChosen ? note : { ...note, level: "warning", message: `Left out of the project. ${note.message}` });
      return [];
    }
  };
  const files = chosen.flatMap((path) => add(path, true));
  const isChosen = new Set(chosen);
  for (const path of new Set(others))
    if (!isChosen.has(path) && disk.isFile(path) && !isLeftOut?.(path)) add(path, false);
  if (files[0]) whole.takeStyleFrom(files[0]);
  return { whole, files };
}

/** One program has one set of options. They are the first config's, with the libraries and types of all. */
function merged(configs: ProjectConfig[]): ts.CompilerOptions {
  const ts = typescript();
  const written = configs.filter(({ path }) => path !== undefined);
  const all = (written.length > 0 ? written : configs).map(({ options }) => options);
  const [first = {}] = all;
  if (all.length <= 1) return first;
  const union = (lists: (string[] | undefined)[]): string[] => [...new Set(lists.flatMap((list) => list ?? []))];
  const typeRoots = (options: ts.CompilerOptions): string[] | undefined => ts.getEffectiveTypeRoots(options, {});
  return {
    ...first,
    lib: union(all.map((options) => options.lib ?? [ts.getDefaultLibFileName(options)])),
    types: union(all.map(({ types }) => types)),
    typeRoots: union(all.map(typeRoots)),
    jsx: all.find(({ jsx }) => jsx)?.jsx,
    composite: undefined,
    rootDir: undefined,
  };
}

function checkChanged(name: string | undefined, before: UnsavedDisk, disk: UnsavedDisk): PlacedNote[] {
  return [...disk.files].flatMap(([path, file]): PlacedNote[] => {
    if (file?.text === undefined || !holdsCode(path) || before.files.get(path) === file) return [];
    const source = [path, file.origin].find((one) => one !== undefined && before.isFile(one));
    const old = source === undefined ? "" : before.read(source);
    try {
      checkResult(name, path, old, file.text);
      return isComponent(path) ? staleMarkupNotes(path, old, file.text).map((note) => ({ ...note, path })) : [];
    } catch (error) {
      return [{ ...errorNote(error, old), path }];
    }
  });
}
