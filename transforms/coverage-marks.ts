/** Keeps the next statement out of coverage. */
export const NO_COVERAGE = "/* istanbul ignore next -- @preserve */";

/** The same for tools that count lines. c8 and Jest see it only at the start of a line. */
export const noLineCoverage = (lines: number): string => `/* v8 ignore next ${lines} */`;
