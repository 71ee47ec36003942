import type { ManipulationSettings, Project } from "ts-morph";
import { morph } from "./internals.js";

type Style = Pick<ManipulationSettings, "indentationText" | "newLineKind" | "quoteKind">;

/** Makes the code that ts-morph writes look like the file's own. */
export function styleOf(text: string): Style {
  const { IndentationText, NewLineKind, QuoteKind } = morph();
  const indent = /^(\t| {2,})[^\s*]/m.exec(text)?.[1] ?? "  ";
  const spaces = indent.length === 2 ? IndentationText.TwoSpaces : IndentationText.FourSpaces;
  return {
    indentationText: indent === "\t" ? IndentationText.Tab : spaces,
    newLineKind: /\r?\n/.exec(text)?.[0] === "\r\n" ? NewLineKind.CarriageReturnLineFeed : NewLineKind.LineFeed,
    quoteKind:
      /(?:from |import |require\(|[=(,] ?)(["'])/.exec(text)?.[1] === "'" ? QuoteKind.Single : QuoteKind.Double,
  };
}

/** Switches a project to the style of each file that is edited, but for the settings that its transform has made. */
export function styleSwitch({ manipulationSettings: settings }: Project): (text: string) => void {
  const chosen = new Set<string>();
  const set = settings.set.bind(settings);
  settings.set = (values): void => {
    for (const key of Object.keys(values)) chosen.add(key);
    set(values);
  };
  let last: string | undefined;
  return (text: string): void => {
    if (text === last) return;
    last = text;
    // Line ends are put right in each file at the end.
    const { newLineKind: _, ...style } = styleOf(text);
    set(Object.fromEntries(Object.entries(style).filter(([key]) => !chosen.has(key))));
  };
}
