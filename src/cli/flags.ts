import type { ArgumentsCamelCase, InferredOptionTypes, Options } from "yargs";
import { CodemodError } from "../engine/errors.js";
import { type FlagTable, repeats } from "../engine/find/stored-options.js";
import { didYouMean } from "../engine/suggest.js";

/** The values of a command's flags, under their own names and in camel case. */
export type FlagValues<Flags extends FlagTable> = ArgumentsCamelCase<InferredOptionTypes<Flags>>;

const camelCase = (name: string): string => name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());

/** yargs must not fill in defaults, or a flag that was left out could not be told from one that was given. */
export function declared(flags: FlagTable): Record<string, Options> {
  const entries = Object.entries(flags).map(
    ([name, { default: fallback, coerce, normalize, ...flag }]): [string, Options] => {
      if (fallback !== undefined && String(fallback) !== "") flag.defaultDescription ??= String(fallback);
      if (flag.type !== "boolean" && flag.type !== "count") flag.requiresArg = true;
      if (flag.type === "array") flag.string = true;
      return [name, flag];
    },
  );
  return Object.fromEntries(entries);
}

/** The flags that the command line has, by name. Of a flag that does not repeat, the last one counts. */
export function givenIn(flags: FlagTable, argv: ArgumentsCamelCase): Record<string, unknown> {
  const entries = Object.entries(flags).flatMap(([name, flag]) => {
    const value = argv[name];
    return value === undefined ? [] : [[name, Array.isArray(value) && !repeats(flag) ? value.at(-1) : value]];
  });
  return Object.fromEntries(entries);
}

/** A flag beats a stored value, which beats the default. */
export function valuesOf<Flags extends FlagTable>(
  flags: Flags,
  argv: ArgumentsCamelCase,
  stored: Record<string, unknown>,
): FlagValues<Flags> {
  const values: Record<string, unknown> = {};
  const given = givenIn(flags, argv);
  for (const [name, flag] of Object.entries(flags)) {
    const value = given[name] ?? stored[name] ?? flag.default;
    values[name] = value !== undefined && flag.coerce ? flag.coerce(value) : value;
    values[camelCase(name)] = values[name];
  }
  return values as FlagValues<Flags>;
}

/** Refuses unknown flags with a suggestion, and the forms that yargs would quietly read as `false`. */
export function checkFlags(command: string, flags: FlagTable, argv: ArgumentsCamelCase): void {
  const names = Object.entries(flags).flatMap(([name, { alias = [] }]) => [name, alias].flat());
  const known = new Set(["_", "$0", "help", "h", "version", ...names, ...names.map(camelCase)]);
  const unknown = Object.keys(argv).find((name) => !known.has(name));
  if (unknown !== undefined) {
    const typed = `${unknown.length > 1 ? "--" : "-"}${argv[unknown] === false ? "no-" : ""}${unknown}`;
    const near = didYouMean(unknown, names)?.replace(/ "/g, ' "--');
    throw new CodemodError(`${command} has no flag ${typed}`, { hint: near ?? `See codemod ${command} --help.` });
  }
  for (const [name, { type }] of Object.entries(flags)) {
    if (![argv[name]].flat().includes(false)) continue;
    if (type !== "boolean") throw new CodemodError(`--no-${name} is not a flag`);
    // `--dry-run=1` must not end in files being written.
    const withValue = process.argv.find((word) => camelCase(word.slice(2)).startsWith(`${camelCase(name)}=`));
    if (withValue && !withValue.endsWith("=false")) throw new CodemodError(`--${name} takes no value`);
  }
}
