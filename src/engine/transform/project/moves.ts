/** A file's path before and after a move. */
export type Move = [from: string, to: string];

/** Where a file is after these moves. */
export const afterMoves = (moves: readonly Move[], path: string): string =>
  moves.reduce((now, [from, to]) => (now === from ? to : now), path);

/** Where a file was before these moves. */
export const beforeMoves = (moves: readonly Move[], path: string): string =>
  moves.reduceRight((then, [from, to]) => (then === to ? from : then), path);
