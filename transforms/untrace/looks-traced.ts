/** Whether text looks traced, in any format, without parsing it. */
export function looksTraced(text: string): boolean {
  return text.includes("__trace") && /\b__codemodKit\d|\b__tc\d*\s*=\s*(typeof\s+__trace\d*\b|__trace\d*\()/.test(text);
}
