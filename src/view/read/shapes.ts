import { EVENT_NAMES, FORMAT_VERSION, LATEST_FORMAT, type TraceRecord } from "../../runtime/events.js";

type Fields = Record<string, unknown>;

const eventNames = new Set<unknown>(EVENT_NAMES);
const outcomes = new Set<unknown>(["passed", "failed", "skipped"]);

const optional = (value: unknown, type: "string" | "number"): boolean => value == null || typeof value === type;
const isTime = (value: unknown): boolean => typeof value === "number" && Math.abs(value) < 8.64e15;
const isCount = (value: unknown): boolean => Number.isInteger(value) && Number(value) >= 0 && Number(value) < 2 ** 31;

export function parseObject(text: string): Fields | undefined {
  try {
    return text.startsWith("{") ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

/** Whether a parsed line has all that the reader relies on. */
export function isRecord(record: Fields): record is Fields & TraceRecord {
  const { v, event } = record;
  if (v === FORMAT_VERSION && event === "limit") return typeof record.bytes === "number";
  if (v === LATEST_FORMAT && event === "source")
    return typeof record.file === "string" && typeof record.text === "string";
  if (typeof record.id !== "string" || !isTime(record.time)) return false;
  if (v === FORMAT_VERSION) return eventNames.has(event) && isEvent(record);
  if (v !== LATEST_FORMAT) return false;
  if (event === "resolve" || event === "reject") return isEvent(record);
  if (event === "test") return isTest(record);
  if (event === "test-end") return isTest(record) && outcomes.has(record.outcome) && isTime(record.duration);
  if (event === "line") return isCount(record.line) && optional(record.skipped, "number");
  const { values } = record;
  return event === "locals" && isCount(record.line) && typeof values === "object" && values !== null;
}

const hasWriter = (record: Fields): boolean => optional(record.pid, "number") && optional(record.thread, "number");

const isTest = (record: Fields): boolean =>
  typeof record.name === "string" &&
  (record.file === undefined || typeof record.file === "string") &&
  hasWriter(record);

function isEvent(record: Fields): boolean {
  return (
    typeof record.class === "string" &&
    typeof record.member === "string" &&
    (record.duration === undefined || isTime(record.duration)) &&
    (record.args === undefined || Array.isArray(record.args)) &&
    optional(record.kind, "string") &&
    record.kind !== "test" &&
    optional(record.parent, "string") &&
    optional(record.test, "string") &&
    optional(record.file, "string") &&
    optional(record.label, "string") &&
    optional(record.by, "string") &&
    optional(record.line, "number") &&
    optional(record.column, "number") &&
    optional(record.instance, "number") &&
    hasWriter(record)
  );
}
