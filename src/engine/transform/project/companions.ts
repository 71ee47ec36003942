import { basename, dirname, extname, join } from "node:path";

const JAVASCRIPT = /\.([cm]?)jsx?$/;
const MOCK_ENDINGS = [".ts", ".tsx", ".mts", ".cts", ".js", ".jsx", ".mjs", ".cjs"];

/** The files that tools find by a file's name alone, each with where it must go when that file moves. */
export function companionsOf(from: string, to: string): [from: string, to: string][] {
  const both = (place: (path: string) => string): [string, string] => [place(from), place(to)];
  const mock = (ending: string) => (path: string) =>
    join(dirname(path), "__mocks__", basename(path, extname(path)) + ending);
  return [
    ...([from, to].every((path) => JAVASCRIPT.test(path)) ? [both((path) => path.replace(JAVASCRIPT, ".d.$1ts"))] : []),
    ...MOCK_ENDINGS.map((ending) => both(mock(ending))),
    both((path) => join(dirname(path), "__snapshots__", `${basename(path)}.snap`)),
  ].filter(([old, fresh]) => old !== fresh);
}
