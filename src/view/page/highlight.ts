import { element } from "./dom.js";

const KEYWORDS =
  "as async await break case catch class const continue default delete do else export extends finally for from " +
  "function if import in instanceof interface let new of private protected public readonly return static super " +
  "switch this throw try type typeof var void while yield";

/** Each group is named after its class. One line is coloured at a time, so a line that starts with `*` is a comment. */
const TOKEN = new RegExp(
  [
    String.raw`(?<comment>\/\/.*|\/\*.*?(?:\*\/|$)|^\s*\*(?:[ /].*)?$)`,
    String.raw`(?<text>"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\x60(?:[^\x60\\]|\\.)*\x60)`,
    String.raw`(?<![\w$.#])(?<literal>\d[\w.]*|true|false|null|undefined)(?![\w$])`,
    String.raw`(?<![\w$.#])(?<keyword>${KEYWORDS.replaceAll(" ", "|")})(?![\w$:])`,
  ].join("|"),
  "g",
);

/** A line of source as text and coloured spans. */
export function highlighted(line: string): (string | HTMLElement)[] {
  const parts: (string | HTMLElement)[] = [];
  let end = 0;
  for (const match of line.matchAll(TOKEN)) {
    const [kind] = Object.entries(match.groups ?? {}).find(([, text]) => text !== undefined) ?? [];
    parts.push(line.slice(end, match.index), element(`span.${kind}`, {}, match[0]));
    end = match.index + match[0].length;
  }
  return [...parts, line.slice(end)];
}
