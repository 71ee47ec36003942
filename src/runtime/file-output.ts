import type { ByteBlock } from "./byte-block.js";
import { type EventName, FORMAT_VERSION, LATEST_FORMAT, type NewRecord, type TraceEvent } from "./events.js";
import { builtin, isOn, now, setting, timeOrigin, warnOnce } from "./host.js";
import type { Site } from "./site.js";
import { TraceFile } from "./trace-file.js";
import { type FileOutput, type Output, state } from "./tracer.js";

const DEFAULT_LIMIT = 2 ** 30;

/** Writes each event as a line of JSON. Gives `undefined` where there is no file system. */
export function fileOutput(path: string): FileOutput | undefined {
  const fs = builtin("fs");
  const resolved = builtin("path")?.resolve(path);
  if (!fs || !resolved) return undefined;
  const file = new TraceFile(fs, resolved, sizeLimit(), isOn("CODEMOD_TRACE_SYNC"));
  const writer = { pid: process.pid, thread: builtin("worker_threads")?.threadId ?? 0 };
  const run = runName(writer.pid, writer.thread);

  const parentStart = Buffer.from(`,"parent":"${run}-`);

  /** A line up to the number in its id. */
  const head = (site: Site, event: EventName): Uint8Array => {
    const { member, kind, file, line, column, label } = site;
    const names = { v: FORMAT_VERSION, event, class: site.class, member, kind, static: site.static };
    const json = JSON.stringify({ ...names, file, line, column, label, ...writer, id: `${run}-` });
    return Buffer.from(json.slice(0, -2));
  };

  const write = (record: NewRecord): void => {
    if (file.closed) return;
    const line = file.startLine();
    line.json({ v: LATEST_FORMAT, ...record });
    line.ascii("\n");
    file.endLine(timeOrigin + now());
  };

  const event: Output = (event, site) => {
    if (file.closed) return;
    const line = file.startLine();
    site.heads[event.event] ??= head(site, event.event);
    line.bytes(site.heads[event.event] as Uint8Array);
    line.digits(event.id);
    line.ascii('"');
    if (event.parent === null) line.ascii(',"parent":null');
    else {
      line.bytes(parentStart);
      line.digits(event.parent);
      line.ascii('"');
    }
    writeValue(line, ',"test":', state.currentTest?.());
    writeDetails(line, event);
    file.endLine(event.time);
  };
  return { event, write, writer, id: (number) => `${run}-${number}` };
}

function writeDetails(line: ByteBlock, event: TraceEvent): void {
  line.ascii(',"depth":');
  line.digits(event.depth);
  line.ascii(',"time":');
  line.decimal(event.time);
  if (event.open) line.ascii(',"open":true');
  if (event.duration !== undefined) {
    line.ascii(',"duration":');
    line.decimal(event.duration);
  }
  if (event.args !== undefined) {
    line.ascii(',"args":[');
    for (let i = 0; i < event.args.length; i++) writeValue(line, i > 0 ? "," : "", event.args[i]);
    line.ascii("]");
  }
  writeValue(line, ',"value":', event.value);
  writeValue(line, ',"error":', event.error);
  writeValue(line, ',"by":', event.by);
  writeValue(line, ',"instance":', event.instance);
  line.ascii("}\n");
}

function writeValue(line: ByteBlock, lead: string, value: unknown): void {
  if (value === undefined) return;
  line.ascii(lead);
  line.json(value);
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
  warnOnce("limit", `CODEMOD_TRACE_FILE_LIMIT is ${JSON.stringify(given)}, not a size such as 500MB; using 1GB`);
  return DEFAULT_LIMIT;
}
