/** A place in a text. Both count from 1, and a column counts UTF-16 code units, as editors do. */
export interface Position {
  line: number;
  column: number;
}

/** Indexes a text once, for looking up many offsets. LF, CRLF and a lone CR each end a line. */
export function positionsIn(text: string): (offset: number) => Position {
  const starts = [0];
  const lineEnd = /\r\n?|\n/g;
  while (lineEnd.test(text)) starts.push(lineEnd.lastIndex);
  return (offset: number): Position => {
    const wanted = Math.max(0, Math.min(offset, text.length));
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >>> 1;
      if ((starts[middle] as number) <= wanted) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: wanted - (starts[low] as number) + 1 };
  };
}

/** The line and column of one offset. For many, use {@link positionsIn}. */
export function positionAt(text: string, offset: number): Position {
  return positionsIn(text.slice(0, offset + 1))(offset);
}
