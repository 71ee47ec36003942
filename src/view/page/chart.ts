import { type Calls, durationOf } from "../calls.js";
import { placeInLanes } from "../lanes.js";

/** With idle time skipped, the gaps between calls take at most this share of the time in calls. */
const IDLE_SHARE = 0.1;

/** The first index below `length` that passes a test which, once passed, stays passed. */
export function firstWhere(length: number, test: (index: number) => boolean, from = 0): number {
  let [low, high] = [from, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Where each call lies on the timeline: a row, and a stretch in microseconds of chart time. */
export class Chart {
  /** The calls of each row from left to right. An empty row parts two lanes. */
  readonly rows: number[][];
  readonly rowOf: Int32Array;
  /** Whether more than half of the trace is time in which no traced call ran. */
  readonly isMostlyIdle: boolean;
  length = 1;

  readonly #calls: Calls;
  readonly #inTime: Int32Array;
  readonly #lefts: Float64Array;
  readonly #shortGap: number;

  constructor(calls: Calls) {
    // All threads share the lanes, so a test run of a hundred short processes is not a hundred lanes tall.
    const { lane, depth, inTime } = placeInLanes(calls, () => 0);
    const heights: number[] = [];
    for (const call of inTime) {
      const own = lane[call] ?? 0;
      heights[own] = Math.max(heights[own] ?? 0, (depth[call] ?? 0) + 1);
    }
    let rowCount = 0;
    const tops = heights.map((height) => {
      const top = rowCount;
      rowCount += height > 1 ? height + 1 : height;
      return top;
    });
    this.rows = Array.from({ length: rowCount }, () => []);
    this.rowOf = lane.map((own, call) => (tops[own] ?? 0) + (depth[call] ?? 0));
    for (const call of inTime) this.rows[this.rowOf[call] ?? 0]?.push(call);

    this.#calls = calls;
    this.#inTime = inTime;
    this.#lefts = new Float64Array(calls.count);
    const { gaps } = this.#lay(0);
    const busy = this.length;
    this.#shortGap = Math.max(1, (busy * IDLE_SHARE) / Math.max(gaps, 10));
    this.#lay(Infinity);
    this.isMostlyIdle = busy < this.length / 2;
  }

  skipIdle(skip: boolean): void {
    this.#lay(skip ? this.#shortGap : Infinity);
  }

  left(call: number): number {
    return this.#lefts[call] ?? 0;
  }

  right(call: number): number {
    return this.left(call) + durationOf(this.#calls, call);
  }

  /** The time in the trace that a place on the chart stands for. */
  timeAt(place: number): number {
    const next = firstWhere(this.#inTime.length, (index) => this.left(this.#inTime[index] ?? 0) > place);
    const call = this.#inTime[Math.max(0, next - 1)];
    return call === undefined ? place : this.#calls.start(call) + place - this.left(call);
  }

  /** The call in a row that is nearest to a place, within a distance. */
  callAt(row: number, place: number, reach: number): number | undefined {
    const calls = this.rows[row] ?? [];
    const next = firstWhere(calls.length, (index) => this.right(calls[index] ?? 0) >= place);
    const distance = (call: number): number => Math.max(this.left(call) - place, place - this.right(call), 0);
    const near = calls.slice(Math.max(0, next - 1), next + 1).filter((call) => distance(call) <= reach);
    return near.sort((a, b) => distance(a) - distance(b))[0];
  }

  #lay(longestGap: number): { gaps: number } {
    let reached = this.#calls.start(this.#inTime[0] ?? 0);
    let skipped = reached;
    let gaps = 0;
    for (const call of this.#inTime) {
      const gap = this.#calls.start(call) - reached;
      if (gap > 0) gaps++;
      skipped += Math.max(0, gap - longestGap);
      this.#lefts[call] = this.#calls.start(call) - skipped;
      reached = Math.max(reached, this.#calls.end(call));
    }
    this.length = Math.max(1, reached - skipped);
    return { gaps };
  }
}
