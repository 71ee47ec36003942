import { withPlainMessage } from "./engine-message.js";
import type { LineProbe } from "./lines.js";

/**
 * What a traced body calls. Traced source outlives the release that wrote it, so these names and
 * their meanings never change. Each method that takes a value hands it back.
 */
export interface Guard {
  /** The body returns this. */
  ret<T>(value: T): T;
  /** As `ret`, with a looser type. */
  retAwaited<T>(value: T): T;
  /** As `ret`, where the value's own type must come out again. */
  pass<T>(value: T): T;
  /** The body throws this. */
  raise<T>(error: T): T;
  /** The body is over, and returned this unless `ret` or `raise` said otherwise. */
  end(value?: unknown): void;
  /** As `end`. The name tells `untrace` that an arrow's body was an expression. */
  endExpression(value?: unknown): void;
  /** The body is about to await or yield this. */
  away<T>(value: T): T;
  /** The body runs again. */
  back<T>(value: T): T;
  /** As `back`, where the value's type must not flow through. */
  woke(value?: unknown): unknown;
  /** The body is about to loop over this with `for await`, or to delegate to it with `yield*`. */
  each<T>(iterable: T): T;
  /** A statement is about to run. Only code that is traced in memory calls this. */
  line?(...probe: LineProbe): void;
}

const same = <T>(value: T): T => value;

/** The guard of a call that is not recorded. */
export const IDLE: Guard = {
  ret: same,
  retAwaited: same,
  pass: same,
  raise: withPlainMessage,
  end: same,
  endExpression: same,
  away: same,
  back: same,
  woke: same,
  each: same,
  line(): void {},
};
