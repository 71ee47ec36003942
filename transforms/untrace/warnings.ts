import type { Edit, ReportOptions } from "../../src/engine/transform/define.js";
import { WRAPPER } from "./looks-traced.js";

/** What taking the tracing out of a text cannot put right. */
export function* warningsAfter(text: string, removed: readonly Edit[]): Generator<[string, ReportOptions]> {
  if (removed.length === 0) return;
  // A compiler puts this comment last, where tracing the file itself would have put the added function.
  const footer = text.lastIndexOf("__codemodKit");
  if (footer >= 0 && text.includes("//# sourceMappingURL=", footer)) {
    const message = "This file was built from traced source, and its source map no longer fits. Build it again.";
    yield [message, { level: "warning", rule: "stale-map" }];
  }
  for (const { index: at } of text.matchAll(WRAPPER)) {
    const lead = text.slice(text.lastIndexOf("\n", at) + 1, at).trimStart();
    if (!lead.startsWith("//") || removed.some(({ start, end }) => start <= at && at < end)) continue;
    yield ["This comment still holds tracing code. Take it out by hand.", { at, level: "warning" }];
    return;
  }
}
