import { CodemodError } from "../engine/errors.js";

/** Every kind of value that can count as empty: `null`, `[]`, `{}` and `""`. */
const EMPTY_KINDS = ["null", "array", "object", "string"] as const;

/** A kind of value that can count as empty: `null`, `[]`, `{}` or `""`. */
export type EmptyKind = (typeof EMPTY_KINDS)[number];

/** The kinds that an `empty` option asks for. */
export function chosenKinds(kinds: readonly string[] = ["null", "array", "object"]): Set<EmptyKind> {
  const unknown = kinds.find((kind) => !EMPTY_KINDS.includes(kind as EmptyKind));
  if (unknown === undefined) return new Set(kinds as EmptyKind[]);
  throw new CodemodError(`${JSON.stringify(unknown)} is not a kind of empty value`, {
    hint: `Choose from ${EMPTY_KINDS.join(", ")}.`,
  });
}
