import type * as Fs from "node:fs";
import { ByteBlock } from "./byte-block.js";
import { FORMAT_VERSION, type LimitRecord } from "./events.js";
import { atExit, isExiting, notAtExit } from "./exit.js";
import { printable } from "./format.js";
import { attempt, isDenied, warnOnce, writeAll } from "./host.js";
import { stringify } from "./json.js";

const BLOCK_LENGTH = 64 * 1024;
/** Lines are written one by one until they come faster than this, after a burst of `BURST` lines. */
const LINES_PER_MILLISECOND = 10;
const BURST = 1000;

/**
 * Appends whole lines, which the system keeps apart from those of other writers. No listener can run when a process
 * is killed, so lines wait in a block only while they come too fast to write singly, and never past the current task.
 */
export class TraceFile {
  readonly #fs: Pick<typeof Fs, "fstatSync" | "mkdirSync" | "openSync">;
  readonly #path: string;
  readonly #limit: number;
  readonly #pid: number;
  #descriptor: number | undefined;
  #unbuffered: boolean;
  readonly #block = new ByteBlock();
  /** Where the last whole line ends. A full stack can stop a line halfway. */
  #whole = 0;
  /** How many more bytes may be written without a look at the file's size. */
  #trusted = 0;
  #credit = BURST;
  #lastTime = 0;
  #flushQueued = false;
  closed = false;

  constructor(fs: typeof Fs, path: string, options: { limit: number; unbuffered: boolean; pid: number }) {
    this.#fs = { fstatSync: fs.fstatSync, mkdirSync: fs.mkdirSync, openSync: fs.openSync };
    this.#path = path;
    this.#limit = options.limit;
    this.#unbuffered = options.unbuffered;
    this.#pid = options.pid;
  }

  /** The block to put a line into, up to {@link endLine}. */
  startLine(): ByteBlock {
    this.#block.length = this.#whole;
    return this.#block;
  }

  endLine(time: number): void {
    this.#whole = this.#block.length;
    this.#credit = Math.min(BURST, this.#credit + (time - this.#lastTime) * LINES_PER_MILLISECOND);
    this.#lastTime = time;
    if (this.#unbuffered || this.#credit >= BURST / 10 || this.#whole >= BLOCK_LENGTH) this.#flush();
    else if (!this.#flushQueued) void this.#flushSoon();
    this.#credit = Math.max(0, this.#credit - 1);
  }

  async #flushSoon(): Promise<void> {
    if (isExiting()) return this.#stopBuffering();
    atExit(this.#stopBuffering);
    this.#flushQueued = true;
    // Fake timers replace `queueMicrotask`, but not this.
    await undefined;
    this.#flushQueued = false;
    notAtExit(this.#stopBuffering);
    this.#flush();
  }

  readonly #stopBuffering = (): void => {
    this.#unbuffered = true;
    this.#flush();
  };

  #flush(): void {
    if (this.closed || this.#whole === 0) return;
    try {
      this.#descriptor ??= this.#open();
      const lines = this.#block.contents.subarray(0, this.#whole);
      const room = this.#roomFor(lines.length, this.#descriptor);
      if (lines.length <= room) writeAll(this.#descriptor, lines);
      else this.#writeLast(this.#descriptor, lines.subarray(0, Math.max(0, room)));
      this.#trusted -= lines.length;
      this.#whole = 0;
    } catch (error) {
      // A full stack in the traced program passes, and the block is written with the next line.
      if (error instanceof RangeError) return;
      this.#close(`cannot write the trace file ${this.#path} (${(error as Error).message}); the program goes on`);
    }
  }

  /** Others append too, so the size is asked for again after a few blocks, and ever more often near the limit. */
  #roomFor(length: number, descriptor: number): number {
    if (length <= this.#trusted) return this.#trusted;
    const room = this.#limit - this.#fs.fstatSync(descriptor).size;
    this.#trusted = Math.min(room / 100, 16 * BLOCK_LENGTH);
    return room;
  }

  #open(): number {
    const open = (): number => this.#fs.openSync(this.#path, "a");
    // Tried first, since Deno may allow the file and not its folder.
    const descriptor = attempt(open);
    if (descriptor !== undefined) return descriptor;
    const folder = this.#path.replace(/[^\\/]*$/, "");
    if (!isDenied({ name: "write", path: folder })) this.#fs.mkdirSync(folder, { recursive: true });
    return open();
  }

  #writeLast(descriptor: number, fitting: Uint8Array): void {
    const record: LimitRecord = { v: FORMAT_VERSION, event: "limit", bytes: this.#limit, pid: this.#pid };
    // In one write, so that no other writer's line can come between.
    const end = fitting.lastIndexOf(10) + 1;
    this.#block.length = end;
    this.#block.raw(`${stringify(record)}\n`);
    writeAll(descriptor, this.#block.contents);
    this.#close(
      `${this.#path} reached its limit of ${this.#limit} bytes; raise CODEMOD_TRACE_FILE_LIMIT to record more`,
    );
  }

  #close(reason: string): void {
    this.closed = true;
    warnOnce("file", printable(reason));
  }
}
