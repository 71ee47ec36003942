const COLOURS = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };

/** Text in a terminal's colour or style, or as it is when colour is off. */
export const paint = (on: boolean, colour: keyof typeof COLOURS, text: string): string =>
  on ? `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : text;
