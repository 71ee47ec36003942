import fc from "fast-check";
import { expect, test } from "vitest";
import { applyTransform } from "../../src/engine/transform/apply.js";
import { parseSource } from "../../src/engine/transform/parse.js";
import { typescript } from "../../src/engine/transform/typescript.js";
import { replace } from "../../transforms/replace/job.js";

const ts = typescript();
const settings = { seed: Number(process.env.SEED ?? 1), numRuns: 150 * Number(process.env.MORE ?? 1) };

/** Each `_` takes an expression. */
const FORMS = [
  ..."+ - * / ** < == & | && || ?? , in instanceof".split(" ").map((operator) => `_ ${operator} _`),
  ..."- + ! ~ typeof void await".split(" ").map((operator) => `${operator} _`),
  ...[
    "_ ? _ : _",
    "a = _",
    "async () => _",
    "_ as T",
    "_.p",
    "_?.p",
    "_[_]",
    "_(_)",
    "f<T>(_, /* c */ _)",
    "new _(_)",
    "new _",
    "_`t`",
  ],
  ...["[_, ..._]", "`${_}`", "{ p: _ }", "async function () { return _ }", "class extends _ {}"],
];
const STATEMENTS = ["_", "_;", "return _", "let v = _", "if (_) _; else _;", "for (let i = _; _; ) _", "throw _"];

/** Code in which every operand is wrapped in `«»`, which is then spelled as parentheses or as `id[…]`. */
const filled = (forms, inner) =>
  fc
    .tuple(fc.constantFrom(...forms), inner, inner, inner)
    .map(([form, ...parts]) => form.replace(/_/g, () => `«${parts.shift()}»`));
const leaf = fc.constantFrom("a", "b", "1", "'s'", "/r/", "{}", "a++", "--b", "yield a");
const expression = [1, 2, 3].reduce((inner) => fc.oneof(leaf, { arbitrary: filled(FORMS, inner), weight: 5 }), leaf);
const program = fc.array(filled(STATEMENTS, expression), { minLength: 1, maxLength: 3 });
const spelled = (lines, open, close, separator) =>
  `async function* g() {\n${lines.join(separator).replaceAll("«", open).replaceAll("»", close)}\n}`;

/** The syntax tree without its parentheses, which is all that the code means. Where an optional chain ends is part of that. */
function meaning(text) {
  const shape = (node) => {
    if (ts.isParenthesizedExpression(node)) return shape(node.expression);
    const children = [];
    ts.forEachChild(node, (child) => void (ts.isEmptyStatement(child) || children.push(shape(child))));
    return [
      ts.SyntaxKind[node.kind],
      ts.isSourceFile(node) ? "" : node.text,
      node.operator,
      ts.isOptionalChain(node),
      ...children,
    ];
  };
  return shape(parseSource("a.ts", text));
}

async function replaced(text, pattern, replacement) {
  const applied = await applyTransform(replace, { path: "/a.ts", text }, { pattern, replacement });
  expect(applied.notes, text).toEqual([]);
  return applied.text;
}

const PATTERNS = [
  "$A + $B",
  "$A ? $B : $C",
  "$F($$$ARGS)",
  "$A.p",
  "$A?.p",
  "new $A($B)",
  "async () => $A",
  "-$A",
  "($A)",
  "return $A",
  "[$A, $$$B]",
];

test("replacing a pattern with itself changes no meaning", async () => {
  let changed = 0;
  await fc.assert(
    fc.asyncProperty(program, fc.constantFrom(...PATTERNS), async (lines, pattern) => {
      const bare = await replaced(spelled(lines, "id[", "]", "\n"), "id[$A]", "$A");
      expect(await replaced(bare, pattern, pattern)).toBe(bare);
      // With a comment the replacement differs, so each match is written anew from its captures.
      const anew = await replaced(bare, pattern, `${pattern} /* anew */`);
      changed += Number(anew !== bare);
      expect(meaning(anew), `${bare}\n${anew}`).toEqual(meaning(bare));
      expect(anew.split("/* c */").length).toBe(bare.split("/* c */").length);
    }),
    settings,
  );
  expect(changed).toBeGreaterThan(10);
});

test("a capture that leaves its brackets gets those that it needs", async () => {
  await fc.assert(
    fc.asyncProperty(program, async (lines) => {
      const text = await replaced(spelled(lines, "id[", "]", "\n"), "id[$A]", "$A");
      expect(meaning(text), text).toEqual(meaning(spelled(lines, "(", ")", ";\n")));
    }),
    settings,
  );
});
