import type { Debugger } from "node:inspector";
import type { MessagePort } from "node:worker_threads";
import { Cell, type Notice, type Order, type Reason, type Settings, type ThreadData } from "../protocol.js";
import { type Action, Console } from "./console.js";
import { Ending } from "./ending.js";
import { type Frame, Frames } from "./frames.js";
import { SignalStop } from "./interruption.js";
import { asText, crashHeading, fullStack, stackLines } from "./report.js";
import { Sources } from "./sources.js";
import { Stepper, type Stride } from "./stepper.js";
import { Debuggee } from "./target.js";
import { Terminal, writeTo } from "./terminal.js";
import { answerTsx } from "./tsx-parent.js";

type Pause = Debugger.PausedEventDataType;

/** A stop that the user is looking at, or stepping on from. */
interface Visit {
  reason: Reason;
  terminal: Terminal;
  console: Console;
}

const STDERR = 2;
/** `limit` caps what is printed. `up` may go further. */
const FRAMES_KEPT = 200;
const NO_CALLER = "No code of yours called this. Unless some awaits it, the program runs on until the next stop.";
const BUSY_ELSEWHERE = "SIGINT: the program is busy in code that has no file, such as Node's own or an eval's.";

/** Runs the controller thread: decides at each pause whether to show it, and what happens afterwards. */
export class Controller {
  readonly #target = new Debuggee();
  readonly #sources = new Sources(this.#target);
  readonly #frames = new Frames(this.#target, this.#sources);
  readonly #data: ThreadData;
  readonly #program: MessagePort;
  readonly #ending: Ending;
  readonly #interruption: SignalStop;
  #settings: Settings = { exceptions: false, limit: 0, attach: false };
  #visit: Visit | undefined;
  #stepper: Stepper | undefined;
  #stopped = false;

  constructor(data: ThreadData, program: MessagePort) {
    this.#data = data;
    this.#program = program;
    this.#interruption = new SignalStop(data.cells);
    this.#ending = new Ending(data.cells, (notice) => this.#tell(notice));
    const connected = this.#target.connect({
      script: (script) => this.#sources.add(script),
      paused: (pause) => void this.#onPause(pause).catch((error) => this.#recover(error)),
    });
    program.on("message", (order: Order) => void connected.then(() => this.#obey(order)));
    const answerParent = data.tsxPipe ? answerTsx(data.tsxPipe) : undefined;
    data.interrupts.on("message", () => {
      answerParent?.();
      void connected.then(() => this.#onInterrupt());
    });
  }

  async #obey(order: Order): Promise<void> {
    if (order === "close") {
      this.#leave();
      this.#target.disconnect();
      // The program is exiting under a Ctrl-C that would have ended it.
      const sigint = this.#ending.sigint();
      if (this.#interruption.pending && sigint.listeners === 0) this.#ending.deliver(sigint);
    } else if (order === "enable") await this.#target.enable();
    else {
      this.#settings = order;
      if (order.exceptions) await this.#target.enable();
      // Pausing on `uncaught` would miss the frame behind a rethrow or a module's top level, and stop for handled ones.
      await this.#send("Debugger.setPauseOnExceptions", { state: order.exceptions ? "all" : "none" });
    }
    Atomics.add(this.#data.cells, Cell.answers, 1);
    Atomics.notify(this.#data.cells, Cell.answers);
  }

  #onInterrupt(): void {
    const busy = this.#interruption.pending || this.#stopped;
    if (busy && this.#interruption.echoing) return;
    if (busy || this.#ending.finished) {
      this.#leave();
      this.#ending.force("SIGINT");
    } else {
      this.#interruption.begin(
        () => void this.#askToPause(),
        () => this.#onBlocked(),
      );
    }
  }

  async #askToPause(): Promise<void> {
    await this.#target.enable();
    if (this.#interruption.pending) await this.#send("Debugger.pause");
    this.#tell("wake");
  }

  #onBlocked(): void {
    const terminal = this.#openTerminal();
    const blocked = "SIGINT: the program is inside a native call, such as execSync, and cannot stop there.";
    if (terminal) {
      terminal.write(asText(["", blocked, "It stops when the call returns. Press Ctrl-C again to end it."]));
      terminal.close();
    } else {
      writeTo(STDERR, asText([blocked]));
      this.#interruption.end();
      this.#ending.deliver(this.#ending.sigint());
    }
  }

  async #onPause(pause: Pause): Promise<void> {
    const threw = pause.reason === "exception" || pause.reason === "promiseRejection";
    // If the frames cannot be kept, a crash falls back on the error's own stack.
    if (threw) this.#frames.keep(pause, Math.max(this.#settings.limit, FRAMES_KEPT)).catch(() => {});
    if (!threw && Atomics.exchange(this.#data.cells, Cell.halting, 0)) return this.#onHalt(pause);
    if (this.#interruption.pending) return this.#onInterrupted(pause);
    if (this.#stepper) {
      const move = await this.#stepper.move(pause, threw);
      if (move) return this.#send(move);
      return this.#visit ? this.#converse(this.#visit, pause) : this.#stop({ kind: "start" }, pause);
    }
    // A pause that we did not ask for is a `debugger` statement, or belongs to a debugger that has attached since.
    if (!threw && (await this.#target.call("inspected"))) return this.#handOver();
    return this.#send("Debugger.resume");
  }

  async #onInterrupted(pause: Pause): Promise<void> {
    const [top] = this.#frames.own(pause.callFrames);
    if (!top) {
      const move = this.#interruption.searchOn();
      return move ? this.#send(move) : this.#stop(this.#ending.sigint(), pause, [BUSY_ELSEWHERE]);
    }
    const stepsOn = pause.reason === "other" && this.#interruption.stepsOnFrom(top.location);
    return stepsOn ? this.#send("Debugger.stepInto") : this.#stop(this.#ending.sigint(), pause);
  }

  async #onHalt(pause: Pause): Promise<void> {
    const reason = await this.#target.call("reason");
    if (reason.kind !== "first-call") return this.#stop(reason, pause);
    // A hooked file that the main script imports makes this call too.
    const [caller] = this.#frames.own(pause.callFrames);
    const inMain = !reason.main || (caller && this.#sources.fileOf(caller.location) === reason.main);
    return inMain ? this.#step("arrive", pause) : this.#send("Debugger.resume");
  }

  async #stop(reason: Reason, pause: Pause, known?: string[]): Promise<void> {
    this.#leave();
    this.#stopped = true;
    if (reason.kind === "signal" && reason.signal === "SIGINT") this.#interruption.end();
    const { limit, attach } = this.#settings;
    const frames = this.#framesAt(reason, pause);
    const heading = known ?? (await this.#heading(reason, frames, pause));
    if (attach && !this.#data.unattended)
      return this.#waitForDebugger([...heading, ...(await stackLines(frames, limit))]);
    const terminal = this.#openTerminal();
    if (!terminal) {
      if (reason.kind !== "start") writeTo(STDERR, asText([...heading, ...(await fullStack(frames, limit))]));
      return this.#goOn(reason, reason.kind === "signal" ? "signal" : "continue");
    }
    this.#interruption.end();
    this.#visit = { reason, terminal, console: new Console(terminal) };
    const stack = reason.kind === "crash" ? await stackLines(frames, limit) : [];
    terminal.write(asText(["", ...heading, ...stack, 'Type "help" for commands, "c" to continue or "q" to quit.']));
    return this.#converse(this.#visit, pause);
  }

  async #converse({ reason, terminal, console }: Visit, pause: Pause): Promise<void> {
    this.#stopped = true;
    const frames = this.#framesAt(reason, pause);
    const action = await console.run({
      frames,
      limit: this.#settings.limit,
      refuses: (asked) => refusal(reason, asked),
      printGlobally: (expression) => this.#frames.printGlobally(expression),
    });
    if (action === "return" && frames.length === 1) terminal.write(asText([NO_CALLER]));
    terminal.release();
    return isStride(action) ? this.#step(action, pause) : this.#goOn(reason, action);
  }

  async #step(stride: Stride, pause: Pause): Promise<void> {
    this.#stepper = new Stepper(stride, this.#frames, this.#sources);
    await this.#send("Debugger.setBlackboxPatterns", { patterns: ["^node:"] });
    this.#stopped = false;
    return this.#send((await this.#stepper.move(pause, false)) ?? "Debugger.stepOver");
  }

  async #goOn(reason: Reason, action: Action): Promise<void> {
    this.#leave();
    if (action === "quit") this.#ending.quit(reason);
    if (action === "signal" && reason.kind === "signal") this.#ending.deliver(reason);
    this.#stopped = false;
    await Promise.all([this.#send("Debugger.setBlackboxPatterns", { patterns: [] }), this.#send("Debugger.resume")]);
  }

  async #waitForDebugger(report: string[]): Promise<void> {
    writeTo(STDERR, asText(report));
    if (!(await this.#target.call("listen"))) throw new Error("no port could be opened on 127.0.0.1");
    writeTo(STDERR, asText(["Waiting for Chrome DevTools (chrome://inspect) or VS Code. Ctrl-C ends the program."]));
    this.#ending.finish();
    await this.#target.resumed();
    this.#handOver();
  }

  /** Leaves the program to another debugger. */
  #handOver(): void {
    this.#ending.finish();
    this.#target.disconnect();
    this.#tell("release");
  }

  async #heading(reason: Reason, frames: Frame[], pause: Pause): Promise<string[]> {
    if (reason.kind === "crash") return crashHeading(reason, reportsRejection(pause), this.#settings.limit);
    if (reason.kind === "start") return ["Stopped at the start."];
    if (frames.length > 0) return [`${reason.signal}: the program was running.`];
    const workers = await this.#target.instancesOf("worker_threads", "Worker");
    const alive = await this.#target.call("keepAlive", workers, await this.#target.instancesOf("net", "Server"));
    return [`${reason.signal}: the program is idle. It is kept alive by:`, ...alive.map((line) => `  ${line}`)];
  }

  #framesAt(reason: Reason, pause: Pause): Frame[] {
    return reason.kind === "crash" ? this.#frames.kept(reason.frames) : this.#frames.live(pause.callFrames);
  }

  #openTerminal(): Terminal | undefined {
    return this.#data.unattended || this.#data.forked ? undefined : Terminal.open();
  }

  #leave(): void {
    this.#visit?.terminal.close();
    this.#visit = undefined;
    this.#stepper = undefined;
  }

  /** A fault of ours must never leave the program paused. */
  #recover(error: unknown): void {
    writeTo(STDERR, asText([`The debugger hooks failed and are now off: ${String(error)}`]));
    this.#leave();
    this.#handOver();
  }

  /** Sends a command whose failure only means that the program has moved on or is exiting. */
  async #send(method: string, parameters?: object): Promise<void> {
    await this.#target.post(method, parameters).catch(() => {});
  }

  #tell(notice: Notice): void {
    this.#program.postMessage(notice);
  }
}

/** The origin that Node gives is no guide: it also calls a throw at an ES module's top level a rejection. */
const reportsRejection = ({ callFrames }: Pause): boolean =>
  callFrames.some(({ functionName }) => functionName === "processPromiseRejections");

const isStride = (action: Action): action is Action & Stride => ["next", "step", "return"].includes(action);

function refusal(reason: Reason, action: Action): string | undefined {
  if (action === "signal" && reason.kind !== "signal") return "No signal stopped the program.";
  if (isStride(action) && reason.kind === "crash")
    return 'These frames have ended, so they cannot step. Type "c" to go on.';
  return undefined;
}
