import { type Calls, COLUMNS, type ColumnName, type RanLine } from "./calls.js";

/** What the page is given, as JSON. */
export interface Payload extends Omit<Calls, ColumnName | "lines"> {
  name: string;
  warnings: string[];
  columns: Record<ColumnName, number[]>;
  /** By call. */
  lines: Record<number, RanLine[]>;
}

/** Columns that rise with the call are stored less a nearby number, which makes them repeat and compress well. */
function baseOf(name: ColumnName, call: number, starts: number[]): number {
  if (name === "start") return starts[call - 1] ?? 0;
  if (name === "end") return starts[call] ?? 0;
  return name === "after" ? call : 0;
}

/** The first `count` calls, with only the values that they use. */
export function pack(calls: Calls, count: number, name: string, warnings: string[]): Payload {
  const used = new Map([[0, 0]]);
  const renumber = (index: number): number => used.get(index) ?? used.set(index, used.size).size - 1;
  const starts = Array.from({ length: count }, (_, call) => calls.start(call));
  const read = (column: ColumnName, call: number): number => {
    const number = calls[column](call);
    if (column === "input" || column === "output" || column === "by") return renumber(number);
    return (column === "after" ? Math.min(number, count) : number) - baseOf(column, call, starts);
  };
  const entries = COLUMNS.map((column) => [column, starts.map((_, call) => read(column, call))]);
  const lines: Payload["lines"] = {};
  for (let call = 0; call < count; call++) {
    const ran = calls.lines(call);
    if (ran.length > 0) lines[call] = ran.map((one) => ({ ...one, changes: renumber(one.changes) }));
  }
  const values = [...used.keys()].map((index) => calls.values[index] ?? "null");
  const { members, threads, began, sources } = calls;
  return {
    name,
    warnings,
    count,
    members,
    threads,
    began,
    sources,
    values,
    lines,
    columns: Object.fromEntries(entries),
  };
}

export function unpack({ columns, lines, ...rest }: Payload): Calls {
  const entries = COLUMNS.map((column) => {
    const numbers = columns[column];
    for (let call = 0; call < numbers.length; call++) {
      numbers[call] = (numbers[call] ?? 0) + baseOf(column, call, columns.start);
    }
    return [column, (call: number): number => numbers[call] ?? 0];
  });
  return { ...rest, lines: (call) => lines[call] ?? [], ...Object.fromEntries(entries) };
}
