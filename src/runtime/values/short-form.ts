/** The pairs of something like `Headers`, and the test for a name whose value is hidden. */
export interface Pairs {
  pairs: [name: string, value: unknown][];
  isSecret(name: string): boolean;
}

/** Says in a few words what an object is, given the name of its class. With `undefined`, its fields are shown. */
export type ShortForm = (value: object, type: string) => string | Pairs | undefined;

/** Joins the parts that are text or a number other than 0. */
export const words = (...parts: unknown[]): string =>
  parts.filter((part) => part && (typeof part === "string" || typeof part === "number")).join(" ");
