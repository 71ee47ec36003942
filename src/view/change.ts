import type { Captured } from "../runtime/events.js";
import { formatValue } from "../runtime/format.js";
import { clip } from "./clip.js";

const LONGEST_VALUE = 60;

/** Whether a value is an object or array that was captured with its parts. */
export const isOpen = (value: unknown): value is Record<string, Captured> =>
  typeof value === "object" && value !== null && !("$text" in value);

/** Names the first part of a value that changed, since two long values are hard to compare by eye. */
export function changeIn(path: string, was: Captured | undefined, is: Captured | undefined): string {
  if (isOpen(was) && isOpen(is) && Array.isArray(was) === Array.isArray(is) && was.$type === is.$type) {
    const own = (value: Record<string, Captured>, key: string) => (Object.hasOwn(value, key) ? value[key] : undefined);
    const key = [...Object.keys(was), ...Object.keys(is)].find(
      (name) => JSON.stringify(own(was, name)) !== JSON.stringify(own(is, name)),
    );
    if (key === undefined) return `${path} has its keys in another order`;
    if (Array.isArray(was)) return changeIn(`${path}[${key}]`, own(was, key), own(is, key));
    if (/^[A-Za-z_]\w*$/.test(key)) return changeIn(`${path}.${key}`, own(was, key), own(is, key));
  }
  const [before, after] = [formatValue(was), formatValue(is)];
  let shared = 0;
  while (shared < before.length && before[shared] === after[shared]) shared++;
  const excerpt = (text: string): string =>
    clip(shared > LONGEST_VALUE ? `…${text.slice(shared - 20)}` : text, 2 * LONGEST_VALUE);
  return `${path} is ${excerpt(after)}, not ${excerpt(before)}`;
}
