import { dirname, extname, join, posix, relative, resolve } from "node:path";
import { isWithin, slashed } from "../../files/paths.js";
import { isObject, readObject } from "../../files/read-json.js";
import { typescript } from "../typescript.js";
import { IMPLIED_ENDINGS, type Resolver } from "./resolver.js";

/** A file that names another. */
export interface Link {
  from: string;
  to: string;
}

/** The path from a file to another, as an import would start it. */
export function relativePath({ from, to }: Link): string {
  const path = slashed(relative(dirname(from), to));
  return /^\.\.(?:\/|$)/.test(path) ? path : path ? `./${path}` : ".";
}

const CODE = /(?:\.d)?\.(?:[cm]?[jt]s|[jt]sx)$/;
const isRelative = (specifier: string): boolean => /^\.\.?(?:\/|$)/.test(specifier);

/**
 * The specifier that does for a link after a move what the old one did before, with the same kind of ending and through
 * the same alias. Each candidate is tried on the resolver. `undefined` means that there is none.
 */
export function respecified(specifier: string, before: Link, after: Link, resolver: Resolver): string | undefined {
  const works = (candidate: string): boolean => resolver.target(candidate, after.from) === after.to;
  const written = spelled(specifier, before.to, before.to)[0] as string;
  const targets = spelled(specifier, before.to, after.to);
  const isDirect = isRelative(specifier) && resolve(dirname(before.from), specifier) === resolve(written);
  const direct = targets.map((to) => relativePath({ from: after.from, to }));
  if (isDirect) return [specifier, ...direct].find(works) ?? direct[0];
  const moved = isRelative(specifier)
    ? relativePath({ from: after.from, to: resolve(dirname(before.from), specifier) })
    : specifier;
  const aliases = [...prefixesOf(moved, written), ...aliasesFor(after.from, after.to, resolver)];
  const aliased = aliases.flatMap(([prefix, folder]) =>
    targets.filter((to) => to !== folder && isWithin(folder, to)).map((to) => prefix + slashed(relative(folder, to))),
  );
  const { packageOf } = resolver.layout;
  const isNear = isRelative(specifier) || packageOf(dirname(after.from)) === packageOf(dirname(after.to));
  // A package's subpath has no ending, but in an ES module under Node's rules a relative path needs one.
  const { moduleResolution, module } = resolver.layout.configOf(after.from).options;
  const { ModuleKind, ModuleResolutionKind } = typescript();
  const isStrict = moduleResolution
    ? moduleResolution >= ModuleResolutionKind.Node16 && moduleResolution <= ModuleResolutionKind.NodeNext
    : module !== undefined && module >= ModuleKind.Node16 && module <= ModuleKind.NodeNext;
  const near = isStrict && !isRelative(specifier) ? [...direct.filter((path) => /js$/.test(path)), ...direct] : direct;
  return [moved, ...aliased, ...(isNear ? near : [])].find(works);
}

/** The ways to write the path of `target` in the manner in which `specifier` writes `old`, the likeliest first. */
function spelled(specifier: string, old: string, target: string): string[] {
  const own = CODE.exec(target)?.[0];
  if (!own) {
    const isImplied = IMPLIED_ENDINGS.includes(extname(old)) && !specifier.endsWith(extname(old));
    return isImplied ? [target.slice(0, -extname(target).length), target] : [target];
  }
  const stem = target.slice(0, -own.length);
  const name = posix.basename(specifier);
  const ending = CODE.exec(name)?.[0];
  if (ending && /ts/.test(ending)) return [target];
  if (ending)
    return [
      stem +
        own
          .replace(".d.", ".")
          .replace("ts", "js")
          .replace(/x$/, ending.endsWith("x") ? "x" : ""),
      target,
    ];
  const withEnding = stem + own.replace(".d.", ".").replace("ts", "js");
  const leavesOutIndex = /[\\/]index$/.test(stem) && !(name === "index" && /[\\/]index\.[^\\/]+$/.test(old));
  return [...(leavesOutIndex ? [dirname(stem)] : []), stem, withEnding];
}

/** `@/a/b.js` for `src/a/b.js` tells that `@/` stands for `src`, and so does `@/a/` for `src/a`. */
function prefixesOf(specifier: string, path: string): [prefix: string, folder: string][] {
  const [names, folders] = [specifier.split("/"), slashed(path).split("/")];
  const pairs: [string, string][] = [];
  while (names.length > 0 && folders.length > 1 && (names.at(-1) as string).endsWith(folders.at(-1) as string)) {
    const [name, folder] = [names.pop() as string, folders.pop() as string];
    pairs.push([[...names, name.slice(0, -folder.length)].join("/"), resolve(`${folders.join("/")}/`)]);
    if (name !== folder) break;
  }
  return pairs;
}

/** The aliases that a file has, in its config's `paths` and its package's `imports`, and the name of another package. */
export function aliasesFor(from: string, to: string, { layout }: Resolver): [prefix: string, folder: string][] {
  const { paths = {}, baseUrl, pathsBasePath } = layout.configOf(from).options;
  const own = layout.packageOf(dirname(from));
  const imports = own && readObject(join(own, "package.json"))?.imports;
  const strings = (value: unknown): string[] =>
    typeof value === "string"
      ? [value]
      : typeof value === "object" && value
        ? Object.values(value).flatMap(strings)
        : [];
  const wildcards = (table: object, base: string): [string, string][] =>
    Object.entries(table).flatMap(([key, value]) =>
      strings(value)
        .filter((target) => key.includes("*") && target.includes("*"))
        .map((target): [string, string] => [
          key.split("*")[0] as string,
          resolve(base, target.split("*")[0] as string),
        ]),
    );
  const other = [...layout.packagesFor(dirname(from))].filter(([, folder]) => folder !== own && isWithin(folder, to));
  return [
    ...wildcards(paths, String(baseUrl ?? pathsBasePath)),
    ...(own && isObject(imports) ? wildcards(imports, own) : []),
    ...other.flatMap(([name, folder]) =>
      [join(folder, "src"), folder].map((one): [string, string] => [`${name}/`, one]),
    ),
  ].sort(([, a], [, b]) => b.length - a.length);
}
