// What the code that `--lines` adds says to the runtime. It is never stored, so it can change with any release.
import type { Captured } from "./events.js";

/** Where a probe stands. */
export const ProbePlace = {
  /** Before a statement. */
  statement: 0,
  /** Where a round of a loop begins. */
  round: 1,
  /** Before a loop's update, whose changes belong to the next round. */
  update: 2,
  /** Where an inline callback begins. Each of its calls is a round. */
  callback: 3,
  /** Where it ends, and the statement around it goes on. */
  callbackEnd: 4,
} as const;

/** Flags on a local. */
export const Trait = {
  /** This line gives it a value, which is shown even if it is the same as in the last round. */
  declared: 1,
  secret: 2,
  /** It is `this` or a private field, which is shown only once it changes. */
  quiet: 4,
} as const;

/** Takes one local and asks for the next. A `slot` tells apart locals of one name. */
export type Take = (slot: number, name: string, value: unknown, traits?: number) => Take;

/** Hands over the locals that are in scope when a line is over. It throws at one that the line failed to initialise. */
export type Reader = (take: Take) => unknown;

/** `loops` is how many loops and callbacks of the function lie around the place. */
export type LineProbe = [place: number, line: number, loops: number, read?: Reader];

/**
 * A line starts to run, or has changed these locals. With `skipped`, a `line` stands for that many rounds of the loop
 * at that line, and the `locals` after it for all that they changed.
 */
export type LineEvent = { time: number; line: number } & (
  | { event: "line"; skipped?: number }
  | { event: "locals"; values: Record<string, Captured> }
);
