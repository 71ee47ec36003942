import type { Captured } from "./events.js";
import { formatValue } from "./format.js";

type Fields = { [key: string]: Captured };
type Bounds = readonly [depth: number, items: number, characters: number];

/** Ever tighter bounds for a value. The first at which it fits is taken. */
const STEPS: readonly Bounds[] = [
  [3, 20, 80],
  [2, 20, 60],
  [2, 10, 40],
  [1, 20, 40],
  [1, 12, 40],
  [1, 8, 32],
  [1, 6, 32],
  [1, 4, 32],
  [1, 3, 24],
  [1, 2, 24],
  [1, 1, 16],
  [0, 0, 16],
];

const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60]|\p{Emoji_Presentation}|[^\0-\uffff]/u;

/** How many columns of a terminal a printable text takes, at most. */
export function columns(text: string): number {
  if (!WIDE.test(text)) return text.length;
  let count = 0;
  for (const char of text) count += WIDE.test(char) ? 2 : 1;
  return count;
}

/** A text that is cut, if need be, to so many columns. */
export function cut(text: string, room: number): string {
  if (columns(text) <= room) return text;
  let kept = "";
  let left = room - 1;
  for (const char of text) {
    left -= columns(char);
    if (left < 0) break;
    kept += char;
  }
  return `${kept}…`;
}

/** Values with commas between them, in about so many columns. The short ones stay whole, and the rest share what is left. */
export function fitValues(values: readonly Captured[], room: number): string {
  const parts = values.map((value) => ({ value, text: formatValue(value) }));
  let left = room - 2 * (parts.length - 1);
  for (const [index, part] of parts.toSorted((a, b) => a.text.length - b.text.length).entries()) {
    const share = Math.max(8, Math.floor(left / (parts.length - index)));
    if (columns(part.text) > share) part.text = fitValue(part.value, share);
    left -= columns(part.text);
  }
  return parts.map(({ text }) => text).join(", ");
}

function fitValue(value: Captured, room: number): string {
  if (typeof value === "string") return `${cut(formatValue(value).slice(0, -1), room - 1)}"`;
  if (value === null || typeof value !== "object" || "$text" in value) return cut(formatValue(value), room);
  let text = "";
  for (const step of STEPS) {
    text = formatValue(shrink(value, step, 0));
    if (columns(text) <= room) break;
  }
  return cut(text, room);
}

function shrink(value: Captured, bounds: Bounds, level: number): Captured {
  const [depth, items, characters] = bounds;
  const short = (text: string): string => (text.length > characters ? `${text.slice(0, characters)}…` : text);
  if (typeof value === "string") return short(value);
  if (value === null || typeof value !== "object") return value;
  const inner = (item: Captured): Captured => shrink(item, bounds, level + 1);
  if (Array.isArray(value)) {
    if (level >= depth) return value.length === 0 ? value : { $text: "[Array]" };
    const unseen = Number(/^… (\d+) more$/.exec(String((value.at(-1) as Fields | null)?.$text))?.[1] ?? 0);
    const known = unseen > 0 ? value.slice(0, -1) : value;
    const more = unseen + Math.max(0, known.length - items);
    return [...known.slice(0, items).map(inner), ...(more > 0 ? [{ $text: `… ${more} more` }] : [])];
  }
  if (typeof value.$text === "string") return { $text: short(value.$text) };
  const { $type, $error, $more, $items, $entries, ...rest } = value;
  const { message, ...details } = rest;
  const headline: Fields = $error ? { $error, message: level === 0 ? (message ?? "") : inner(message ?? "") } : {};
  const fields = Object.entries($error ? details : rest);
  if (level >= depth) return $error ? headline : { $text: `[${$type ?? "Object"}]` };
  const kept: Fields = Object.fromEntries(fields.slice(0, items).map(([key, item]) => [key, inner(item)]));
  const list = ($items ?? $entries ?? []) as Captured[];
  if ($items) kept.$items = list.slice(0, items).map(inner);
  if ($entries) kept.$entries = list.slice(0, items).map((entry) => (entry as Captured[]).map(inner));
  const more = Number($more ?? 0) + Math.max(0, fields.length + list.length - items);
  return { ...($type ? { $type } : headline), ...kept, ...(more > 0 ? { $more: more } : {}) };
}
