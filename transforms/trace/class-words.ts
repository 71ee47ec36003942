/**
 * For each word `class` in a text, the plain name after it, if there is one. It passes over the starred lines of block
 * comments, where documentation often has the word, and may otherwise give too much but never too little.
 */
export function* classWords(text: string): Generator<string | undefined> {
  const word = /\bclass\b(?=(?:\s+(?!(?:extends|implements|class)\b)([\w$]+)[\s<{])?)/g;
  for (let found = word.exec(text); found; found = word.exec(text)) {
    const commentEnd = starredCommentEnd(text, found.index);
    if (commentEnd === undefined) yield found[1];
    else word.lastIndex = commentEnd;
  }
}

function starredCommentEnd(text: string, offset: number): number | undefined {
  const lineStart = (at: number): number => text.lastIndexOf("\n", at) + 1;
  if (!/^[ \t]*\* /.test(text.slice(lineStart(offset), offset))) return undefined;
  const start = text.lastIndexOf("/*", lineStart(offset));
  const end = text.indexOf("*/", start);
  return start >= 0 && end > offset && text.slice(lineStart(start), start).trim() === "" ? end : undefined;
}
