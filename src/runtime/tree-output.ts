import { capture, errorClass } from "./capture.js";
import type { Captured } from "./events.js";
import { atExit, notAtExit } from "./exit.js";
import { columns, cut, fitValues } from "./fit.js";
import { formatDuration, printable, shownName } from "./format.js";
import { numberSetting, printLine, terminalWidth } from "./host.js";
import { lookAtExit } from "./promise-outcomes.js";
import type { Site } from "./site.js";
import { isOutcome, type LiveEvent, type TreeOutput } from "./tracer.js";
import { showsValues } from "./values/style.js";

const MAX_INDENT = 40;
const DEFAULT_WIDTH = 200;

/** A line, with its values between two parts that stay whole. */
type Parts = [before: string, values: Captured[], after: string];

/** Prints each event as it happens, so that the last line before a hang or a kill names the running call. */
export function treeOutput(): TreeOutput {
  const chosenWidth = numberSetting("CODEMOD_TRACE_WIDTH");
  const unsettled = new Map<Site, number>();

  const print = (site: Site, depth: number, [before, values, after]: Parts): void => {
    const width = (chosenWidth ?? terminalWidth() ?? DEFAULT_WIDTH) || Infinity;
    const indent = "  ".repeat(Math.min(depth, MAX_INDENT, Math.floor(width / 5)));
    const start = `${site.label ? `[${printable(site.label)}] ` : ""}${indent}${before}`;
    const end = cut(after, Math.ceil(width / 2));
    const room = width - columns(end);
    printLine(cut(start + fitValues(values, room - columns(start)), room) + end);
  };

  const printUnsettled = (): void => {
    lookAtExit();
    for (const [site, count] of unsettled) {
      print(site, 0, [`… ${printable(shownName(site))} never settled`, [], count > 1 ? ` (${count} calls)` : ""]);
    }
  };

  return {
    event(event, site, _, isWatched): void {
      // A promise's line is its outcome.
      if (!isWatched) print(site, event.depth, describe(event, site));
    },
    text: (site, depth, text) => print(site, depth, [text, [], ""]),
    awaits(site): () => void {
      unsettled.set(site, (unsettled.get(site) ?? 0) + 1);
      atExit(printUnsettled);
      return () => {
        const count = (unsettled.get(site) ?? 0) - 1;
        if (count > 0) unsettled.set(site, count);
        else unsettled.delete(site);
        if (unsettled.size === 0) notAtExit(printUnsettled);
      };
    },
  };
}

function describe(event: LiveEvent, site: Site): Parts {
  const name = printable(event.kind === "constructor" ? `new ${event.class}` : shownName(event));
  const withValue = (before: string, after: string): Parts =>
    showsValues
      ? [`${before} = `, [capture(event.value, site.isSecretValue(event.event))], after]
      : [before, [], after];
  if (event.event === "return" || event.event === "raise" || isOutcome(event)) {
    const took = ` (${formatDuration(event.duration ?? 0)})`;
    if (event.event === "raise" || event.event === "reject") {
      const error = showsValues ? capture(event.error) : errorClass(event.error);
      return [`✗ ${name} ${event.event === "raise" ? "threw" : "rejected"} `, [error], took];
    }
    return event.value === undefined ? [`← ${name}`, [], took] : withValue(`← ${name}`, took);
  }
  if (event.event === "call") {
    const args = showsValues ? (event.args ?? []) : [];
    return [`→ ${name}(`, args.map((value, index) => capture(value, site.isSecretArgument(index))), ")"];
  }
  const start = `${event.open ? "→" : "·"} ${event.event} ${name}`;
  const by = event.by ? `  by ${printable(event.by)}` : "";
  return event.event === "set" || (event.event === "get" && !event.open) ? withValue(start, by) : [start, [], by];
}
