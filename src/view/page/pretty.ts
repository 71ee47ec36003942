import type { Captured } from "../../runtime/events.js";
import { formatValue } from "../../runtime/format.js";

const WIDTH = 48;

/** A value as `formatValue` writes it, but with one part a line where it is long. */
export function pretty(value: Captured, margin = ""): string {
  const oneLine = formatValue(value);
  if (value === null || typeof value !== "object" || "$text" in value || margin.length + oneLine.length <= WIDTH) {
    return oneLine;
  }
  const inner = `${margin}  `;
  const block = (open: string, parts: string[], close: string): string =>
    parts.length === 0 ? oneLine : `${open}\n${parts.map((part) => inner + part).join(",\n")}\n${margin}${close}`;
  const items = (list: Captured[]): string[] => list.map((item) => pretty(item, inner));
  if (Array.isArray(value)) return block("[", items(value), "]");

  const isError = typeof value.$error === "string";
  const parts = Object.entries(value).flatMap(([key, item]) => {
    if (key === "$items" && Array.isArray(item)) return items(item);
    if (key === "$entries" && Array.isArray(item)) return item.map((entry) => items([entry].flat()).join(" => "));
    if (key === "$more") return `… ${formatValue(item)} more`;
    if (/^\$(?!\$)/.test(key) || (isError && key === "message")) return [];
    const name = key.replace(/^\$/, "");
    return `${/^[\w$]+$/.test(name) ? name : formatValue(name)}: ${pretty(item, inner)}`;
  });
  const head = isError
    ? `${formatValue({ $error: value.$error ?? "", message: value.message ?? "" })} `
    : typeof value.$type === "string"
      ? `${formatValue({ $text: value.$type })} `
      : "";
  return block(`${head}{`, parts, "}");
}
