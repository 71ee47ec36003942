/** Whether a whole name fits a pattern in which `*` is any run of characters and `?` is one. */
export function fitsWildcard(pattern: string, name: string): boolean {
  // Only the last star is ever retried, so no pattern can take exponential time.
  let star = -1;
  let retry = 0;
  let p = 0;
  for (let n = 0; n < name.length; ) {
    if (pattern[p] === "*") {
      star = p++;
      retry = n;
    } else if (pattern[p] === "?" || pattern[p] === name[n]) {
      p++;
      n++;
    } else if (star < 0) {
      return false;
    } else {
      p = star + 1;
      n = ++retry;
    }
  }
  while (pattern[p] === "*") p++;
  return p === pattern.length;
}

/** A test that passes what fits any plain pattern (anything, if there is none) and no pattern that starts with `!`. */
export function selector(patterns: readonly string[]): (...names: string[]) => boolean {
  const wanted = patterns.filter((pattern) => !pattern.startsWith("!"));
  const unwanted = patterns.filter((pattern) => pattern.startsWith("!")).map((pattern) => pattern.slice(1));
  const fitsAny = (list: string[], names: string[]): boolean =>
    list.some((pattern) => names.some((name) => fitsWildcard(pattern, name)));
  return (...names) => (wanted.length === 0 || fitsAny(wanted, names)) && !fitsAny(unwanted, names);
}
