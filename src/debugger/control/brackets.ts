const COMMENT = String.raw`\/\/.*|\/\*[\s\S]*?\*\/`;
const STRING = String.raw`"(?:\\[\s\S]|[^"\\\n])*"|(?<!\w)'(?:\\[\s\S]|[^'\\\n])*'`;
// A slash starts a regular expression where no value comes before it.
const PATTERN = String.raw`(?<=(?:[(,=:[!&|?;>]|\breturn)\s*)\/(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n])+\/`;
const TOKEN = `${COMMENT}|${STRING}|${PATTERN}|[(){}\`]`;
const TEMPLATE_TEXT = /(?:\\[\s\S]|\$(?!\{)|[^`\\$])*(`|\$\{)/y;

/** The offset of the bracket that closes the `(` or `{` at `start`, or the text's length. It scans, and does not parse. */
export function closingBracket(text: string, start: number): number {
  const tokens = new RegExp(TOKEN, "g");
  const open: string[] = [];
  tokens.lastIndex = start;
  for (let found = tokens.exec(text); found; found = tokens.exec(text)) {
    const [token] = found;
    if (token === "(" || token === "{") open.push(token);
    const closed = token === ")" || token === "}" ? open.pop() : undefined;
    if (token === "`" || closed === "${") {
      TEMPLATE_TEXT.lastIndex = tokens.lastIndex;
      const end = TEMPLATE_TEXT.exec(text)?.[1];
      if (!end) break;
      if (end === "${") open.push(end);
      tokens.lastIndex = TEMPLATE_TEXT.lastIndex;
    }
    if (open.length === 0) return found.index;
  }
  return text.length;
}
