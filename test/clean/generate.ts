import fc from "fast-check";

const space = fc.constantFrom("", "", " ", "\t", "\n", "\n  ", "\n\n", "\r\n");
const comment = fc.constantFrom("// ¶\n", "// ¶ , ] */\r\n", "/* ¶ */", "/* ¶\n // , */");
const space5 = fc.constantFrom("\u00a0", "\v", "\ufeff", "\u2028", "\u2003");
const comment5 = fc.constant("// ¶\u2029");
const SCALARS = ["null", "null", "[]", "{}", '""', "0", "1.0", "false", '"a,// b"', '"\\"/*"'];
const SCALARS5 = ["null", "''", "'\\\n'", "'\"\\'//'", "'a\\\r\n,b'", "'\\x41\\0\\q'", "-0xF", "+.5", "5.", "NaN"];
const join = (...parts) => fc.tuple(...parts).map((texts) => texts.join(""));

/** JSONC or JSON5 with odd spacing and trailing commas. Its keys end in k0, k1… and its comments hold c0, c1… */
export function jsonc({ comments, json5 = false }) {
  const either = (common, rare) => (json5 ? fc.oneof({ arbitrary: common, weight: 6 }, rare) : common);
  const blank = either(space, space5);
  const piece = comments ? fc.oneof({ arbitrary: blank, weight: 5 }, either(comment, comment5)) : blank;
  const key = json5 ? fc.constantFrom('"§"', "'§'", "§", "$é§", "\\u0061§", "null§") : fc.constant('"§"');
  const gap = fc.array(piece, { maxLength: 3 }).map((pieces) => pieces.join(""));
  const ending = (items, trailing, end) => (items.length === 0 ? end : trailing ? `,${end}` : "");
  const container = (open, item, close) =>
    fc
      .tuple(fc.array(join(gap, item, gap), { maxLength: 4 }), fc.boolean(), gap)
      .map(([items, trailing, end]) => open + items.join(",") + ending(items, trailing, end) + close);
  const { root } = fc.letrec((tie) => ({
    scalar: fc.constantFrom(...SCALARS, ...(json5 ? SCALARS5 : [])),
    value: fc.oneof({ maxDepth: 4 }, tie("scalar"), tie("scalar"), tie("root")),
    member: join(key, gap, fc.constant(":"), gap, tie("value")),
    root: fc.oneof(container("[", tie("value"), "]"), container("{", tie("member"), "}")),
  }));
  return join(gap, root, gap).map((text) => {
    let count = 0;
    return text.replace(/[§¶]/g, (mark) => `${mark === "§" ? "k" : "c"}${count++}`);
  });
}
