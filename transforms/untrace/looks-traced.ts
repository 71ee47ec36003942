const HELPER = /\bfunction __trace[\w$]*\s*\(/;
const GUARD = /\b__tc\d*\s*=\s*(typeof\s+__trace\d*\b|__trace\d*\()/;

/** Whether text looks traced, in any format, without parsing it. */
export function looksTraced(text: string): boolean {
  return text.includes("__trace") && (GUARD.test(text) || (HELPER.test(text) && /\b__codemodKit\d/.test(text)));
}
