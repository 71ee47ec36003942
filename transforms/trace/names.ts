/** The identifiers that tracing adds to a file. */
export interface Names {
  /** The function at the end of the file. */
  helper: string;
  /** Each body's guard. */
  guard: string;
  /** The value that a body returns. */
  result: string;
  /** The value of one `return`. */
  value: string;
  /** The same, where the `return` had no braces around it and has gained some. */
  braced: string;
  /** Parameters on their way to being declared again inside the guard. */
  saved: string;
  /** The value that a body throws. */
  error: string;
  /** Stands where a space or a semicolon had to be added, so that `untrace` can tell it from the user's. */
  mark: string;
}

/** Any added identifier, with the file's suffix as its group. A second number, as in `__tv_0`, sets apart those in one scope. */
export const ADDED_NAME = /^__t(?:race|[crvbea])(\d*)(?:_\d+)?$/;

/** The arguments of `woke` that mark the braces around it as added too. */
export const ADDED_BLOCK = "0";
export const ADDED_TRY = "1";

export function namesWith(suffix: string): Names {
  const guard = `__tc${suffix}`;
  return {
    helper: `__trace${suffix}`,
    guard,
    result: `__tr${suffix}`,
    value: `__tv${suffix}`,
    braced: `__tb${suffix}`,
    saved: `__ta${suffix}`,
    error: `__te${suffix}`,
    mark: `/*${guard}*/`,
  };
}

/** Names that the text does not use. Scripts share one global scope, so each passes its path to get names of its own. */
export function freeNames(text: string, scriptPath?: string): Names {
  const taken = new Set(text.match(/__t\w+/g)?.map((word) => ADDED_NAME.exec(word)?.[1]));
  let number = scriptPath === undefined ? 0 : hash(scriptPath);
  while (taken.has(number === 0 ? "" : String(number))) number++;
  return namesWith(number === 0 ? "" : String(number));
}

function hash(text: string): number {
  let value = 7;
  for (let i = 0; i < text.length; i++) value = (Math.imul(value, 31) + text.charCodeAt(i)) >>> 0;
  return 1 + (value % 999_983);
}
