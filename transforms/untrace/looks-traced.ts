const HELPER = /\bfunction __trace[\w$]*\s*\(/;
const GUARD = /\b__tc\d*\s*=\s*(typeof\s+__trace\d*\b|__trace\d*\()/;

/** Whether text looks traced, in any format, without parsing it. */
export function looksTraced(text: string): boolean {
  return text.includes("__trace") && (GUARD.test(text) || (HELPER.test(text) && /\b__codemodKit\d/.test(text)));
}

/** Code that only a guard gives a meaning, which may have been copied or commented out without it. */
export const WRAPPER = /(?<![\w$.])(?:__tc\d*\.(?:ret|retAwaited|pass|away|back|woke|each)\(|return __tr\d* = )/g;

/** Whether a text may hold such code. */
export const hasWrapper = (text: string): boolean => text.includes("__t") && text.search(WRAPPER) >= 0;
