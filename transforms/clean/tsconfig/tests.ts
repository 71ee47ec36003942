import { basename, dirname, isAbsolute } from "node:path";
import { shownPath } from "../../../src/engine/files/paths.js";
import { isObject, type JsonObject } from "../../../src/engine/files/read-json.js";
import { typescript } from "../../../src/engine/transform/typescript.js";
import type { Document } from "../jsonc/document.js";
import { LiveValue } from "../jsonc/live-value.js";
import type { Config, Configs, Use } from "./configs.js";

/** The conditions of a profile that depend on how TypeScript puts configs together. */
export type TsconfigTest = "overrides" | "default-include" | "default-exclude" | "lists-no-files" | "no-inputs";

/** Options for which an empty list or map is the same as no value. */
export const UNSET_WHEN_EMPTY: readonly string[] = [
  "compilerOptions.paths",
  "compilerOptions.rootDirs",
  "compilerOptions.plugins",
  "compilerOptions.customConditions",
  "compilerOptions.moduleSuffixes",
  "watchOptions.excludeFiles",
  "watchOptions.excludeDirectories",
];

const JSCONFIG_DEFAULTS = ["allowJs", "allowSyntheticDefaultImports", "maxNodeModuleJsDepth", "noEmit", "skipLibCheck"];

interface Subject {
  self: Config & { json: JsonObject };
  path: string | undefined;
  bases: Config[];
  /** The first reason that `test` finds in a project that this config takes part in. */
  inAnyUse(test: (use: Use) => string | undefined): string | undefined;
  /** A config's name as this one would write it. */
  nameOf(config: Config): string;
}

/** Gives the reason to keep the value at these keys, or `undefined` if the test finds none. */
export type Tester = (test: TsconfigTest, keys: string[]) => string | undefined;

/** Tests the empty values of one config. Other files are read only when a test needs them. */
export function tsconfigTester(document: Document, path: string | undefined, configs: Configs): Tester {
  let subject: Subject | undefined;
  return (test, keys) => {
    subject ??= describe(new LiveValue(document).root as JsonObject, path, configs);
    return TESTS[test](subject, keys);
  };
}

function describe(json: JsonObject, path: string | undefined, configs: Configs): Subject {
  const bases = configs.basesOf(json, path);
  const nameOf = ({ name }: Config): string => (path && isAbsolute(name) ? shownPath(name, dirname(path)) : name);
  return {
    self: { name: path ?? "", json },
    path,
    bases,
    nameOf,
    inAnyUse(test): string | undefined {
      const check = (use: Use): string | undefined => {
        const unread = [...use.before, ...use.after].find((config) => !config.json);
        return test(use) ?? (unread && `it may override ${nameOf(unread)}, which could not be read`);
      };
      const own = check({ before: bases, after: [] });
      if (own || path === undefined) return own;
      const uses = configs.usesOf(path);
      if (!uses) return "the configs that extend this one could not be followed";
      for (const use of uses) {
        const reason = check(use);
        if (reason) return `${reason} when ${nameOf(use.after.at(-1) as Config)} extends this file`;
      }
      return undefined;
    },
  };
}

const TESTS: Record<TsconfigTest, (subject: Subject, keys: string[]) => string | undefined> = {
  // A base's own inert value counts as unset. It may go in this run, and a second run must find nothing new.
  overrides({ self, inAnyUse, nameOf }, keys) {
    const emptyIsUnset = valueAt(self, keys) !== null || UNSET_WHEN_EMPTY.includes(keys.join("."));
    const sets = (config: Config): boolean => {
      const value = valueAt(config, keys) ?? undefined;
      return value !== undefined && !(emptyIsUnset && typeof value === "object" && Object.keys(value).length === 0);
    };
    return inAnyUse(({ before }) => {
      const base = before.findLast(sets);
      return base && `it overrides ${nameOf(base)}`;
    });
  },

  "default-include": ({ self, inAnyUse }) =>
    inAnyUse(({ before, after }) => {
      const isReset = after.some(({ json }) => json?.files === null || json?.include === null);
      return listsFiles([...before, self]) && !isReset ? undefined : "it keeps the whole folder from being compiled";
    }),

  "default-exclude": ({ self, inAnyUse }) =>
    inAnyUse(({ before, after }) => {
      const hasOutput = (config: Config): boolean =>
        Boolean(
          valueAt(config, ["compilerOptions", "outDir"]) ?? valueAt(config, ["compilerOptions", "declarationDir"]),
        );
      if ([...before, self, ...after].some(hasOutput)) return "without it the output folder is excluded";
      return after.some(({ json }) => json?.exclude === null) ? "it is reset" : undefined;
    }),

  "lists-no-files": ({ self: { json } }) =>
    Array.isArray(json.files) && json.files.length === 0 ? "without it the empty files list is an error" : undefined,

  "no-inputs"({ self, bases, path }) {
    const hasInputs = bases.every((base) => base.json) && (listsFiles([...bases, self]) || findsFiles(self.json, path));
    return hasInputs ? undefined : "without it a project with no input files is an error";
  },
};

function valueAt({ name, json }: Config, [section = "", key]: string[]): unknown {
  const outer = json?.[section];
  if (key === undefined) return outer;
  if (isObject(outer) && Object.hasOwn(outer, key)) return outer[key];
  const isDefault = section === "compilerOptions" && JSCONFIG_DEFAULTS.includes(key);
  return isDefault && basename(name) === "jsconfig.json" ? true : undefined;
}

function listsFiles(chain: Config[]): boolean {
  const files = chain.findLast(({ json }) => json?.files !== undefined)?.json?.files;
  return Array.isArray(files) && files.length > 0;
}

/** Only the compiler knows what `include` matches, and few configs come this far. */
function findsFiles(json: JsonObject, path: string | undefined): boolean {
  if (path === undefined) return false;
  const { parseJsonConfigFileContent, sys } = typescript();
  return parseJsonConfigFileContent(structuredClone(json), sys, dirname(path), undefined, path).fileNames.length > 0;
}
