import type { Captured } from "./events.js";
import { attempt } from "./host.js";
import { CopySink } from "./values/copy-sink.js";
import { className, isObject } from "./values/reflect.js";
import { clip, SHORT, type Style } from "./values/style.js";
import { UNREADABLE, Walk } from "./values/walk.js";

/** A bounded copy of a value, made without running getters, `toString` or proxy traps. */
export function capture(value: unknown, secret = false, style: Style = SHORT): Captured {
  if (!secret && typeof value === "string" && !style.short) return clip(value, style.characters);
  try {
    const sink = new CopySink();
    new Walk(sink, style).value(value, secret);
    return sink.result;
  } catch {
    return { $text: UNREADABLE };
  }
}

/** All that is kept of a thrown value when values are left out. */
export function errorClass(thrown: unknown): Captured {
  return { $error: (isObject(thrown) && attempt(() => className(thrown))) || typeof thrown, message: "" };
}
