import type { Calls } from "./calls.js";

/** Where each call is drawn: a lane, and a depth within it. */
export interface Placement {
  lane: Int32Array;
  depth: Int32Array;
  /** Every call, by its start. */
  inTime: Int32Array;
}

/**
 * Spreads calls over lanes so that two calls in a lane overlap only when one is the other's caller and holds it
 * wholly. A call stays under its caller where it can, and otherwise takes the first lane that is free.
 * Each group has lanes of its own.
 */
export function placeInLanes(calls: Calls, groupOf: (call: number) => number): Placement {
  const lane = new Int32Array(calls.count);
  const depth = new Int32Array(calls.count);
  // For each call, when the last child that was put under it ends.
  const busyUntil = new Float64Array(calls.count).fill(-Infinity);
  const groups = new Map<number, FreeLanes>();
  const inTime = Int32Array.from({ length: calls.count }, (_, call) => call).sort(
    (a, b) => calls.start(a) - calls.start(b) || a - b,
  );
  for (const call of inTime) {
    const [parent, start, end] = [calls.parent(call), calls.start(call), calls.end(call)];
    const isInside = parent >= 0 && groupOf(parent) === groupOf(call) && calls.start(parent) <= start;
    if (isInside && end <= calls.end(parent) && (busyUntil[parent] ?? 0) <= start) {
      lane[call] = lane[parent] ?? 0;
      depth[call] = (depth[parent] ?? 0) + 1;
      busyUntil[parent] = end;
    } else {
      const free = groups.get(groupOf(call)) ?? new FreeLanes();
      groups.set(groupOf(call), free);
      lane[call] = free.take(start, end);
    }
  }
  return { lane, depth, inTime };
}

/** Finds the first free lane among thousands quickly: a binary tree in which a node holds its earliest free time. */
class FreeLanes {
  /** The first row has an entry for each lane, and each later row one for each two in the row before. */
  readonly #rows: number[][] = [[]];

  take(start: number, end: number): number {
    const freeAt = (row: number, index: number): number => this.#rows[row]?.[index] ?? -Infinity;
    const top = this.#rows.length - 1;
    if (freeAt(top, 0) > start) this.#rows.push([]);
    let lane = 0;
    for (let row = this.#rows.length - 2; row >= 0; row--) lane = lane * 2 + Number(freeAt(row, lane * 2) > start);
    this.#rows.forEach((times, row) => {
      const index = lane >> row;
      times[index] = row === 0 ? end : Math.min(freeAt(row - 1, index * 2), freeAt(row - 1, index * 2 + 1));
    });
    return lane;
  }
}
