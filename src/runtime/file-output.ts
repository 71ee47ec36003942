import { type ByteBlock, pack } from "./byte-block.js";
import { errorClass } from "./capture.js";
import { FORMAT_VERSION, LATEST_FORMAT, type NewRecord } from "./events.js";
import { printable } from "./format.js";
import { attempt, builtin, hostProcess, isDenied, isOn, now, setting, timeOrigin, warnOnce } from "./host.js";
import { stringify } from "./json.js";
import type { Site } from "./site.js";
import { TraceFile } from "./trace-file.js";
import { type FileOutput, isOutcome, type LiveEvent, type Output } from "./tracer.js";
import { JsonSink } from "./values/json-sink.js";
import type { Packed } from "./values/sink.js";
import { showsValues } from "./values/style.js";

const DEFAULT_LIMIT = 2 ** 30;

/** Writes each event as a line of JSON. Where no file can be written, it says why and gives `undefined`. */
export function fileOutput(path: string): FileOutput | undefined {
  const fs = builtin("fs");
  const resolved = attempt(() => builtin("path")?.resolve(path));
  const refuse = (reason: string): undefined => {
    warnOnce("file", printable(`cannot write the trace file ${path}: ${reason}. The calls are printed instead`));
  };
  if (isDenied({ name: "write", path: resolved ?? path })) return refuse("Deno needs --allow-write");
  if (!fs || !resolved || !hostProcess) return refuse("this host has no file system");
  const writer = { pid: hostProcess.pid, thread: builtin("worker_threads")?.threadId ?? 0 };
  const file = new TraceFile(fs, resolved, { limit: sizeLimit(), unbuffered: isOn("CODEMOD_TRACE_SYNC"), ...writer });
  const run = runName(writer.pid, writer.thread);
  const write = (record: NewRecord): void => {
    if (file.closed) return;
    file.startLine().raw(`${stringify({ v: LATEST_FORMAT, ...record })}\n`);
    file.endLine(timeOrigin + now());
  };
  return { event: eventWriter(file, run, writer), write, writer, id: (number) => `${run}-${number}` };
}

const NO_PARENT = pack('","parent":null,"depth":');
const DEPTH = pack('","depth":');
const TIME = pack(',"time":');
const OPEN = pack(',"open":true');
const PROMISE = pack(',"promise":true');
const DURATION = pack(',"duration":');
const ARGS = pack('"args":[');
const VALUE = pack('"value":');
const INSTANCE = pack('"instance":');
const END = pack("}\n");
const COMMA = 44;

function eventWriter(file: TraceFile, run: string, writer: FileOutput["writer"]): Output {
  const sink = new JsonSink(file.startLine());
  const parentStart = pack(`","parent":"${run}-`);
  let lastTest = { id: "", packed: END };

  /** A line up to the number in its id. */
  const head = (site: Site, event: LiveEvent): Packed => {
    const { member, kind, file, line, column, label } = site;
    const v = isOutcome(event) ? LATEST_FORMAT : FORMAT_VERSION;
    const names = { v, event: event.event, class: site.class, member, kind, static: site.static };
    site.heads[event.event] = pack(
      stringify({ ...names, file, line, column, label, ...writer, id: `${run}-` }).slice(0, -2),
    );
    return site.heads[event.event] as Packed;
  };

  return (event, site, test, isWatched) => {
    if (file.closed) return;
    const line = file.startLine();
    line.packed(site.heads[event.event] ?? head(site, event));
    line.digits(event.id);
    if (event.parent === null) line.packed(NO_PARENT);
    else {
      line.packed(parentStart);
      line.digits(event.parent);
      line.packed(DEPTH);
    }
    line.digits(event.depth);
    if (test !== undefined) {
      if (test !== lastTest.id) lastTest = { id: test, packed: pack(`,"test":${stringify(test)}`) };
      line.packed(lastTest.packed);
    }
    if (isWatched) line.packed(PROMISE);
    writeTimes(line, event);
    line.byte(COMMA);
    if (showsValues) writeValues(line, sink, event, site);
    if (event.event === "raise" || event.event === "reject") {
      line.raw('"error":');
      if (showsValues) sink.capture(event.error, false);
      else line.raw(`${stringify(errorClass(event.error))},`);
    }
    if (event.by !== undefined) line.raw(`"by":${stringify(event.by)},`);
    line.packed(INSTANCE);
    sink.literal(event.instance);
    line.trim(COMMA);
    line.packed(END);
    file.endLine(event.time);
  };
}

function writeTimes(line: ByteBlock, event: LiveEvent): void {
  line.packed(TIME);
  line.decimal(event.time);
  if (event.open) line.packed(OPEN);
  if (event.duration === undefined) return;
  line.packed(DURATION);
  line.decimal(Math.max(0, event.duration));
}

function writeValues(line: ByteBlock, sink: JsonSink, event: LiveEvent, site: Site): void {
  const { args, value } = event;
  if (args !== undefined) {
    line.packed(ARGS);
    for (let i = 0; i < args.length; i++) sink.capture(args[i], site.isSecretArgument(i));
    sink.closeList();
  }
  if (value === undefined) return;
  line.packed(VALUE);
  sink.capture(value, site.isSecretValue(event.event));
}

/** Sets this runtime's ids apart. It leaves `Math.random` alone, which a program may have seeded or mocked. */
function runName(pid: number, thread: number): string {
  const microseconds = Math.floor((timeOrigin + now()) * 1000) % 36 ** 5;
  return [pid.toString(36), thread.toString(36), microseconds.toString(36)].join(".");
}

function sizeLimit(): number {
  const given = setting("CODEMOD_TRACE_FILE_LIMIT");
  if (given === undefined) return DEFAULT_LIMIT;
  const [, amount, unit = ""] = /^(\d+(?:\.\d+)?) ?([kmg])?(?:i?b)?$/i.exec(given) ?? [];
  if (amount !== undefined) return Math.floor(Number(amount) * 1024 ** ["", "k", "m", "g"].indexOf(unit.toLowerCase()));
  warnOnce("limit", `CODEMOD_TRACE_FILE_LIMIT is ${stringify(given)}, not a size such as 500MB; using 1GB`);
  return DEFAULT_LIMIT;
}
