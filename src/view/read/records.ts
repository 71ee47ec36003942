import { CodemodError } from "../../engine/errors.js";
import { LATEST_FORMAT, type LimitRecord, type TraceRecord } from "../../runtime/events.js";
import { counted, type Warn } from "../calls.js";
import { REPLACEMENT, readLines, sourceName } from "./lines.js";
import { isRecord, parseObject } from "./shapes.js";

const LINE_START = '{"v":';
/** A file whose first lines hold no event is something else, and is refused without reading on. */
const PATIENCE = 20;
const DEEPEST_VALUE = 200;

export type ReadRecord = Exclude<TraceRecord, LimitRecord>;

/** Streams the records of a trace file. Damaged lines are passed over, with one warning. Those to `skip` are not parsed. */
export async function readRecords(
  path: string,
  onRecord: (record: ReadRecord) => void,
  warn: Warn,
  skip?: (line: string) => boolean,
): Promise<void> {
  const name = sourceName(path);
  const damage = { count: 0, first: 0, looksLikeTrace: true };
  let limit: LimitRecord | undefined;
  let number = 0;
  let lastFilled = 0;
  let records = 0;
  const badBytes = { seen: false, line: 0 };

  const accept = (text: string): boolean => {
    const record = parseObject(text);
    if (!record) return false;
    if (Number.isInteger(record.v) && Number(record.v) > LATEST_FORMAT) {
      throw new CodemodError(
        `${name}:${number} is in trace format ${record.v}, and this codemod-kit reads up to format ${LATEST_FORMAT}`,
        { hint: "Update codemod-kit to the version that recorded the trace." },
      );
    }
    if (!isRecord(record) || (text.length >= DEEPEST_VALUE * 4 && !isShallow(record))) return false;
    if (record.event === "limit") limit = record;
    else onRecord(record);
    records++;
    if (badBytes.seen && text.includes(REPLACEMENT)) badBytes.line ||= number;
    return true;
  };
  const refuse = (): never => {
    throw new CodemodError(`${name} is not a trace file: line ${damage.first} is not a trace event`, {
      hint: "A trace file is what a traced program writes when it runs with CODEMOD_TRACE_FILE=trace.ndjson.",
    });
  };

  const batches = readLines(path, () => {
    badBytes.seen = true;
  });
  for await (const lines of batches) {
    for (const line of lines) {
      number++;
      const text = line.trim();
      if (text === "") continue;
      lastFilled = number;
      if (skip?.(text)) {
        records++;
        continue;
      }
      if (accept(text) || salvage(text, accept)) continue;
      damage.first ||= number;
      damage.looksLikeTrace &&=
        `${LINE_START}1,"event":`.startsWith(text.slice(0, 15).replace("2", "1")) && !parseObject(text);
      if (++damage.count >= PATIENCE && records === 0) refuse();
    }
  }

  if (records === 0 && damage.count > 0 && !damage.looksLikeTrace) refuse();
  if (damage.count === 1 && damage.first === lastFilled) {
    warn(`${name} is cut off at line ${lastFilled}, as when a program is killed. The events before it are shown.`);
  } else if (damage.count > 0) {
    warn(`${name}: passed over ${counted(damage.count, "cut-off or damaged event")}, from line ${damage.first}.`);
  }
  if (badBytes.line) warn(`${name}:${badBytes.line} has bytes that are not UTF-8. They are shown as ${REPLACEMENT}.`);
  if (limit) {
    warn(`${name} reached its size limit of ${counted(limit.bytes, "byte")}. Later calls and returns are missing.`);
  }
  if (lastFilled === 0) warn(`${name} is empty: no traced code ran.`);
}

/**
 * When one writer of a shared file is killed in mid-line, the next writer's event follows on that line.
 * Accepts what is whole in such a line, and tells whether that was all of it.
 */
function salvage(text: string, accept: (text: string) => boolean): boolean {
  let at = text.length;
  for (let tries = 0; tries < 100; tries++) {
    at = text.lastIndexOf(LINE_START, at - 1);
    if (at <= 0) break;
    if (!parseObject(text.slice(at))) continue;
    const front = accept(text.slice(0, at).trim());
    return accept(text.slice(at)) && front;
  }
  return false;
}

/** The runtime never nests values deeply, and the code that prints them relies on that. */
function isShallow(value: unknown, room: number = DEEPEST_VALUE): boolean {
  if (value === null || typeof value !== "object") return true;
  return room > 0 && Object.values(value).every((item) => isShallow(item, room - 1));
}
