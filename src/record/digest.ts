/** A short name for some content. node:crypto waits for the first need, as most recorded processes trace nothing. */
export const digest = (content: string | Buffer): string =>
  process.getBuiltinModule("crypto").createHash("sha256").update(content).digest("hex").slice(0, 24);
