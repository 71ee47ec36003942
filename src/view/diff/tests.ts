import { type Calls, counted, formatCount, hasFailed, memberOf, testsOf } from "../calls.js";
import { endingOf, memberName } from "../describe.js";
import type { Paint } from "../formats/format.js";
import { findPartings, firstParting } from "./parting.js";
import { type ComparedRun, cutValuesNote, headers, partingLines, reportPartings } from "./report.js";

/** A test in each run, or in only one. */
type Pair = [good: number | undefined, bad: number | undefined];

export interface Comparison {
  differs: boolean;
  text: string;
}

/** Where each pair of tests parts, and where the calls outside of tests do. `failed` keeps to tests that fail in either. */
export function compareRuns(good: ComparedRun, bad: ComparedRun, paint: Paint, failed = false): Comparison {
  const outside = failed ? [] : findPartings(good.calls, bad.calls);
  const fails = ({ calls }: ComparedRun, test: number | undefined): boolean =>
    test !== undefined && hasFailed(calls, test);
  const pairs = pairTests(good.calls, bad.calls).filter(([a, b]) => !failed || fails(good, a) || fails(bad, b));
  if (pairs.length === 0 && !failed)
    return { differs: outside.length > 0, text: reportPartings(good, bad, outside, paint) };

  const sections = pairs.flatMap(([a, b]): { isSevere: boolean; lines: string[] }[] => {
    const [{ calls, name }, test] = b === undefined ? [good, a as number] : [bad, b];
    const title = paint("bold", memberName(memberOf(calls, test)));
    if (a === undefined || b === undefined) return [{ isSevere: false, lines: [`${title}: only in ${name}`] }];
    const parting = firstParting(good.calls, [a], bad.calls, [b]);
    if (!parting) return [];
    const [was, is] = [endingOf(good.calls, a), endingOf(bad.calls, b)];
    const heading = `${title}: ${was === is ? `${is} in both` : `${was}, then ${is}`}`;
    return [{ isSevere: was !== is, lines: [heading, ...partingLines(good, bad, parting, paint).filter(Boolean)] }];
  });
  const [first] = outside;
  if (sections.length === 0 && !first) {
    return { differs: false, text: `No difference in ${counted(pairs.length, "test")}.${cutValuesNote(bad.calls)}\n` };
  }
  const blocks = [
    headers(good, bad, undefined, paint),
    ...sections.sort((x, y) => Number(y.isSevere) - Number(x.isSevere)).map(({ lines }) => lines),
    ...(first ? [[paint("bold", "Outside the tests"), ...partingLines(good, bad, first, paint).filter(Boolean)]] : []),
    [`${formatCount(sections.length)} of ${counted(pairs.length, "test")} differ${sections.length === 1 ? "s" : ""}.`],
  ];
  return { differs: true, text: `${blocks.map((lines) => lines.join("\n")).join("\n\n")}\n` };
}

/** Pairs by name: first within a file, then across files, as a test may have moved. Namesakes pair in order. */
function pairTests(good: Calls, bad: Calls): Pair[] {
  const unpaired = new Set(testsOf(good));
  const pairs: [number | undefined, number][] = testsOf(bad).map((test) => [undefined, test]);
  for (const withFile of [true, false]) {
    const keyOf = (calls: Calls, test: number): string =>
      `${withFile ? memberOf(calls, test).file : ""}\0${memberOf(calls, test).member}`;
    const waiting = new Map<string, number[]>();
    for (const test of unpaired) waiting.set(keyOf(good, test), [...(waiting.get(keyOf(good, test)) ?? []), test]);
    for (const pair of pairs) {
      pair[0] ??= waiting.get(keyOf(bad, pair[1]))?.shift();
      unpaired.delete(pair[0] ?? -1);
    }
  }
  return [...pairs, ...[...unpaired].map((test): Pair => [test, undefined])];
}
