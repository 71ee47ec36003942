import type { LanguageService, Node, RenameLocation, RenameOptions, ts } from "ts-morph";
import { isInstalled } from "../../files/paths.js";
import { internalsOf, morph } from "./internals.js";

/**
 * Where a rename must reach. ts-morph has two ways. One turns `{ a }` into `{ b }`, which changes the object's key.
 * The other keeps keys, but stops at each import and export with `b as a`. This takes the second, and goes on from there.
 */
export function renameLocations(service: LanguageService, node: Node, options: RenameOptions): RenameLocation[] {
  const { RenameLocation } = morph();
  const compiler = service.compilerObject;
  const program = compiler.getProgram() as ts.Program;
  const { renameInStrings = false, renameInComments = false } = options;
  const found = new Map<string, ts.RenameLocation>();
  const seen = new Set<string>();

  const follow = (file: string, offset: number): void => {
    if (seen.has(`${offset} ${file}`)) return;
    seen.add(`${offset} ${file}`);
    const preferences = { providePrefixAndSuffixTextForRename: true };
    for (const location of compiler.findRenameLocations(file, offset, renameInStrings, renameInComments, preferences) ??
      []) {
      const { fileName, textSpan, prefixText, suffixText } = location;
      const key = `${textSpan.start} ${fileName}`;
      const isAlias = `${prefixText}${suffixText}`.includes(" as ");
      const origins = isAlias ? originsOf(program, fileName, textSpan.start) : [];
      // What an installed package exports can only be renamed on this side.
      const stops = isAlias && !origins.some((name) => isInstalled(name.getSourceFile().fileName));
      if (!found.has(key)) found.set(key, stops ? { fileName, textSpan } : location);
      if (!stops) continue;
      follow(fileName, textSpan.start);
      for (const name of origins) follow(name.getSourceFile().fileName, name.getStart());
    }
  };

  follow(node.getSourceFile().getFilePath(), node.getStart());
  const Wrapper = RenameLocation as unknown as new (context: unknown, location: ts.RenameLocation) => RenameLocation;
  return [...found.values()].map((location) => new Wrapper(internalsOf(node), location));
}

/** The declarations, of the same name, that the import or export at an offset stands for. */
function originsOf(program: ts.Program, file: string, offset: number): ts.Node[] {
  const specifier = specifierAt(program, file, offset);
  const checker = program.getTypeChecker();
  const symbol = specifier && checker.getSymbolAtLocation(specifier.name);
  const origin = symbol && checker.getImmediateAliasedSymbol(symbol);
  const names = (origin?.declarations ?? []).flatMap((one) => morph().ts.getNameOfDeclaration(one) ?? []);
  return names.filter((name) => name.getText() === specifier?.name.text);
}

function specifierAt(program: ts.Program, file: string, offset: number): ts.ImportOrExportSpecifier | undefined {
  const { ts } = morph();
  const within = (node: ts.Node): ts.ImportOrExportSpecifier | undefined => {
    if (offset < node.pos || offset >= node.end) return undefined;
    return ts.isImportOrExportSpecifier(node) ? node : ts.forEachChild(node, within);
  };
  return within(program.getSourceFile(file) as ts.SourceFile);
}
