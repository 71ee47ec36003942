/** A place in a text. Both count from 1, and a column counts UTF-16 code units, as editors do. */
export interface Position {
  line: number;
  column: number;
}

/** Looks up many offsets, indexing a text once and only as far as asked. LF, CRLF and a lone CR each end a line. */
export function positionsIn(text: string): (offset: number) => Position {
  const starts = [0];
  const lineEnd = /\r\n?|\n/g;
  let isIndexed = false;
  return (offset: number): Position => {
    const wanted = Math.max(0, Math.min(offset, text.length));
    while (!isIndexed && (starts.at(-1) as number) <= wanted) {
      if (lineEnd.test(text)) starts.push(lineEnd.lastIndex);
      else isIndexed = true;
    }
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
  return positionsIn(text)(offset);
}
