import { atExit, notAtExit } from "./exit.js";
import { now, setting, timeOrigin, warnOnce } from "./host.js";
import { stringify } from "./json.js";
import { declaredSlots, Locals } from "./lines-locals.js";
import { Loop } from "./lines-loop.js";
import { type LineEvent, type LineProbe, ProbePlace, type Reader } from "./lines-probe.js";
import { state } from "./tracer.js";

export type { LineEvent, LineProbe };

const DEFAULT_ROUNDS = 5;

/** The statement that is running. What it changed is read when the next one begins. */
interface Running {
  line: number;
  level: number;
  read: Reader;
}

/** Records the lines of one call. Its methods run in the user's function, so they never throw. */
export class LineLog {
  readonly #write: (event: LineEvent) => void;
  readonly #loops: Loop[] = [];
  /** The statements whose callbacks are running. */
  readonly #waiting: (Running | undefined)[] = [];
  /** Gone once the call is over: a callback that outlives it must not keep its values alive. */
  #locals: Locals | undefined = new Locals();
  #running: Running | undefined;
  #lastLine = 0;

  constructor(write: (event: LineEvent) => void) {
    this.#write = write;
  }

  step(...[place, line, level, read]: LineProbe): void {
    if (!this.#locals) return;
    // A built-in that the program has replaced with a traced function must not record its own lines from in here.
    const { busy } = state;
    state.busy = true;
    try {
      if (place === ProbePlace.callback) this.#waiting.push(this.#running);
      // `for (x of list)` has assigned `x` by now, which is not the work of the statement before.
      else this.#finish(place === ProbePlace.round && read ? declaredSlots(read) : undefined);
      if (place === ProbePlace.callbackEnd) this.#running = this.#waiting.pop();
      if (!read) return;
      this.#leaveLoops(level);
      const repeats = place !== ProbePlace.statement && this.#beginRound(line, level);
      if (repeats || line !== this.#lastLine) this.#add({ event: "line", time: timeOrigin + now(), line });
      this.#running = { line, level, read };
    } catch {
      // The stack is full.
    } finally {
      state.busy = busy;
    }
  }

  readonly close = (): void => {
    const { busy } = state;
    state.busy = true;
    try {
      this.#finish(undefined);
      this.#leaveLoops(0);
    } catch {
      // The stack is full.
    }
    state.busy = busy;
    this.#locals = undefined;
  };

  #finish(except: Set<number> | undefined): void {
    const running = this.#running;
    this.#running = undefined;
    const values = running && this.#locals?.changes(running.read, except);
    if (!running || !values) return;
    this.#leaveLoops(running.level);
    this.#add({ event: "locals", time: timeOrigin + now(), line: running.line, values });
  }

  /** Tells whether the loop has had a round before. */
  #beginRound(line: number, level: number): boolean {
    let loop = this.#loops.at(-1);
    const repeats = loop?.level === level && loop.line === line;
    if (!loop || !repeats) {
      this.#leaveLoops(level - 1);
      loop = new Loop(line, level, keptRounds(), this.#loops.at(-1)?.add ?? this.#write);
      this.#loops.push(loop);
      // When the program exits inside a loop, or hangs there, its last rounds are the ones that matter.
      atExit(this.close);
    }
    loop.nextRound();
    return repeats;
  }

  #leaveLoops(level: number): void {
    while ((this.#loops.at(-1)?.level ?? 0) > level) {
      this.#loops.pop()?.end();
      if (this.#loops.length === 0) notAtExit(this.close);
    }
  }

  #add(event: LineEvent): void {
    this.#lastLine = event.line;
    (this.#loops.at(-1)?.add ?? this.#write)(event);
  }
}

let rounds: number | undefined;

function keptRounds(): number {
  if (rounds !== undefined) return rounds;
  const given = setting("CODEMOD_TRACE_ROUNDS") ?? String(DEFAULT_ROUNDS);
  const isCount = /^[1-9]\d*$/.test(given);
  if (!isCount) warnOnce("rounds", `CODEMOD_TRACE_ROUNDS is ${stringify(given)}, not a count; ignoring it`);
  rounds = isCount ? Number(given) : DEFAULT_ROUNDS;
  return rounds;
}
