/** Up to three candidates that the user may have meant by `name`, the nearest first. */
export function suggest(name: string, candidates: Iterable<string>): string[] {
  const wanted = name.toLowerCase();
  const limit = Math.max(1, Math.floor(wanted.length / 3));
  const score = (candidate: string): number => {
    const near = Math.abs(candidate.length - wanted.length) <= limit ? distance(wanted, candidate) : Infinity;
    const [shorter, longer] = wanted.length < candidate.length ? [wanted, candidate] : [candidate, wanted];
    return shorter.length >= 3 && longer.includes(shorter) ? Math.min(near, limit + 0.5) : near;
  };
  return [...new Set(candidates)]
    .map((candidate) => ({ candidate, score: score(candidate.toLowerCase()) }))
    .filter((entry) => entry.score < limit + 1)
    .sort((a, b) => a.score - b.score || (a.candidate < b.candidate ? -1 : 1))
    .slice(0, 3)
    .map((entry) => entry.candidate);
}

/** A hint such as `Did you mean "a" or "b"?`, or `undefined` when nothing is near. */
export function didYouMean(name: string, candidates: Iterable<string>): string | undefined {
  const near = suggest(name, candidates);
  return near.length > 0 ? `Did you mean ${near.map((one) => `"${one}"`).join(" or ")}?` : undefined;
}

/** Edit distance, where swapping two neighbours counts as one slip. */
function distance(a: string, b: string): number {
  const width = b.length + 1;
  const table = new Uint32Array((a.length + 1) * width);
  const at = (i: number, j: number): number => table[i * width + j] as number;
  for (let i = 0; i <= a.length; i++) {
    for (let j = 0; j <= b.length; j++) {
      let best = Math.max(i, j);
      if (i > 0 && j > 0) {
        best = Math.min(at(i - 1, j) + 1, at(i, j - 1) + 1, at(i - 1, j - 1) + (a[i - 1] === b[j - 1] ? 0 : 1));
      }
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) best = Math.min(best, at(i - 2, j - 2) + 1);
      table[i * width + j] = best;
    }
  }
  return at(a.length, b.length);
}
