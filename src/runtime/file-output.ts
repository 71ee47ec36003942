import { FORMAT_VERSION, type TraceEvent } from "./events.js";
import { builtin, isOn, setting, warnOnce } from "./host.js";
import type { Site } from "./site.js";
import { TraceFile } from "./trace-file.js";
import type { Output } from "./tracer.js";

const DEFAULT_LIMIT = 2 ** 30;

/** Writes each event as a line of JSON. Gives `undefined` where there is no file system. */
export function fileOutput(path: string): Output | undefined {
  const fs = builtin("fs");
  const resolved = builtin("path")?.resolve(path);
  if (!fs || !resolved) return undefined;
  const file = new TraceFile(fs, resolved, sizeLimit(), isOn("CODEMOD_TRACE_SYNC"));
  const writer = { pid: process.pid, thread: builtin("worker_threads")?.threadId ?? 0 };
  const run = runName(writer.pid, writer.thread);

  const fixedPart = (site: Site): string => {
    const { member, kind, file, line, column, label } = site;
    const fixed = { class: site.class, member, kind, static: site.static, file, line, column, label, ...writer };
    return JSON.stringify(fixed).slice(1, -1);
  };

  return (event, site) => {
    if (file.closed) return;
    site.json ??= fixedPart(site);
    const parent = event.parent === null ? "null" : `"${run}-${event.parent}"`;
    file.write(
      `{"v":${FORMAT_VERSION},"event":"${event.event}","id":"${run}-${event.id}","parent":${parent},${site.json}` +
        `,"depth":${event.depth},"time":${decimal(event.time)},"instance":${event.instance}${optionalPart(event)}}\n`,
      event.time,
    );
  };
}

function optionalPart(event: TraceEvent): string {
  let json = event.open ? ',"open":true' : "";
  if (event.duration !== undefined) json += `,"duration":${decimal(event.duration)}`;
  if (event.args !== undefined) json += `,"args":${JSON.stringify(event.args)}`;
  if (event.value !== undefined) json += `,"value":${JSON.stringify(event.value)}`;
  if (event.error !== undefined) json += `,"error":${JSON.stringify(event.error)}`;
  if (event.by !== undefined) json += `,"by":${JSON.stringify(event.by)}`;
  return json;
}

/** Three decimals. Two whole numbers print several times faster than one fraction. */
function decimal(milliseconds: number): string {
  const whole = Math.floor(milliseconds);
  const fraction = Math.floor((milliseconds - whole) * 1000);
  return `${whole}.${fraction < 10 ? "00" : fraction < 100 ? "0" : ""}${fraction}`;
}

/** Sets this runtime's ids apart. It leaves `Math.random` alone, which a program may have seeded or mocked. */
function runName(pid: number, thread: number): string {
  const microseconds = (process.hrtime.bigint() / 1000n) % 36n ** 5n;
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
