import fc from "fast-check";

const space = fc.constantFrom("", "", " ", "\t", "\n", "\n  ", "\n\n", "\r\n");
const comment = fc.constantFrom("// ¶\n", "// ¶ , ] */\r\n", "/* ¶ */", "/* ¶\n // , */");
const join = (...parts) => fc.tuple(...parts).map((texts) => texts.join(""));

/** JSONC with odd spacing and trailing commas. Its keys are k0, k1… and its comments hold c0, c1… */
export function jsonc({ comments }) {
  const piece = comments ? fc.oneof({ arbitrary: space, weight: 5 }, comment) : space;
  const gap = fc.array(piece, { maxLength: 3 }).map((pieces) => pieces.join(""));
  const ending = (items, trailing, end) => (items.length === 0 ? end : trailing ? `,${end}` : "");
  const container = (open, item, close) =>
    fc
      .tuple(fc.array(join(gap, item, gap), { maxLength: 4 }), fc.boolean(), gap)
      .map(([items, trailing, end]) => open + items.join(",") + ending(items, trailing, end) + close);
  const { root } = fc.letrec((tie) => ({
    scalar: fc.constantFrom("null", "null", "[]", "{}", '""', "0", "1.0", "false", '"a,// b"', '"\\"/*"'),
    value: fc.oneof({ maxDepth: 4 }, tie("scalar"), tie("scalar"), tie("root")),
    member: join(fc.constant('"§"'), gap, fc.constant(":"), gap, tie("value")),
    root: fc.oneof(container("[", tie("value"), "]"), container("{", tie("member"), "}")),
  }));
  return join(gap, root, gap).map((text) => {
    let count = 0;
    return text.replace(/[§¶]/g, (mark) => `${mark === "§" ? "k" : "c"}${count++}`);
  });
}
