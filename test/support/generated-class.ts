import fc from "fast-check";

/** The kinds of member, with what their bodies may do. */
const KINDS = {
  method: { head: (name) => `${name}(a, b = 2) {`, call: (name) => `this.${name}(a)` },
  hidden: { head: (name) => `#${name}(a, ...rest) {`, call: (name) => `this.#${name}(a, 1)` },
  shared: { head: (name) => `static ${name}(a) {`, call: (name) => `A.${name}.call(this, a)` },
  computed: { head: (name) => `["${name}"](a) {`, call: (name) => `this.${name}(a)` },
  getter: { head: (name) => `get ${name}() { let a = 1;`, call: (name) => `this.${name}` },
  arrow: { head: (name) => `${name} = (a, { b } = {}) => {`, call: (name) => `this.${name}(a)` },
  async: { head: (name) => `async ${name}(a) {`, call: (name) => `quiet(this.${name}(a))`, awaits: true },
  asyncArrow: { head: (name) => `${name} = async a => {`, call: (name) => `quiet(this.${name}(a))`, awaits: true },
  generator: { head: (name) => `*${name}(a) {`, call: (name) => `drive(this.${name}(a))`, yields: true },
  asyncGenerator: {
    head: (name) => `async *${name}(a) {`,
    call: (name) => `quiet(driveAsync(this.${name}(a)))`,
    awaits: true,
    yields: true,
  },
};

/** The same bodies in functions, which stand outside the class and are called with its object as `this`. */
const FUNCTIONS = {
  declared: { head: (name) => `function ${name}(a, b = 2) {`, call: (name) => `${name}.call(this, a)` },
  bound: { head: (name) => `const ${name} = function (a, [b] = []) {`, call: (name) => `${name}.call(this, a)` },
  assigned: {
    head: (name) => `shelf.${name} = async function (a) {`,
    call: (name) => `quiet(shelf.${name}.call(this, a))`,
    awaits: true,
  },
  method: {
    head: (name) => `const ${name} = { *run(a) {`,
    tail: "}",
    call: (name) => `drive(${name}.run.call(this, a))`,
    yields: true,
  },
  handler: {
    head: (name) => `on("${name}", async function* (a) {`,
    tail: ")",
    call: (name) => `quiet(driveAsync(shelf.${name}.call(this, a)))`,
    awaits: true,
    yields: true,
  },
};

const HARNESS = `
const log = [];
const show = (value) => typeof value === "function" ? "fn:" + value.name : Array.isArray(value) ? value.map(show) : String(value);
const say = (value) => { log.push(show(value)); return value };
const quiet = (promise) => { promise.then(say, (error) => say(["rejected", error])); return promise };
const drive = (it) => [it.next(), it.next("in"), it.return("stop"), it.next()].map((step) => say(step.value));
const driveAsync = async (it) => { say((await it.next()).value); say((await it.next("in")).value); say((await it.throw("up")).value) };
const thenable = (value) => ({ then(resolve) { say("then"); resolve(value) } });
async function* stream() { try { yield 1; yield 2 } finally { say("closed") } }
const shelf = {}, on = (name, handler) => { shelf[name] = handler };
class Base { constructor(...given) { say(given.length) } base() { return "base" } }
`;

const oneOf = (...items) =>
  fc.oneof(...items.flat().map((item) => (typeof item === "string" ? fc.constant(item) : item)));
const mapped = (arbitraries, build) => fc.tuple(...arbitraries).map((parts) => build(...parts));

function statements({ awaits, yields }) {
  const gap = oneOf(" ", " ", "  ", " /* c */ ", "/**/");
  const end = oneOf(";", ";\n", "\n", " ;\r\n", "; // c\n");
  return fc.letrec((tie) => {
    const value = tie("value");
    const block = tie("block");
    const plain = ["a", "1", '"s"', "this.n", "this.n++", "[]", "CALL", "CALL", "super.base?.()", "`x\n  ${a}`"];
    return {
      value: fc.oneof(
        { maxDepth: 3, depthIdentifier: "value" },
        oneOf(plain),
        oneOf("(() => 1)", "(function () {})", "(class {})", "new (class { m() { return 5 } })().m()"),
        mapped([value], (x) => `say(${x})`),
        mapped([value, value], (x, y) => `(${x}, ${y})`),
        mapped([value, value, value], (x, y, z) => `(${x} ? ${y} : ${z})`),
        mapped([value, value], (x, y) => `(${x} || ${y})`),
        ...(awaits
          ? [
              mapped([gap, value], (g, x) => `(await${g}${x})`),
              mapped([value], (x) => `(await(${x}))`),
              mapped([value], (x) => `(await thenable(${x}))?.length`),
              oneOf('(await Promise.reject("no"))'),
            ]
          : []),
        ...(yields ? [mapped([gap, value], (g, x) => `(yield${g}${x})`), oneOf("(yield)", "(yield* [7, 8])")] : []),
      ),
      statement: fc.oneof(
        { maxDepth: 3, depthIdentifier: "statement" },
        mapped([value, end], (x, e) => `say(${x})${e}`),
        mapped([gap, value, end], (g, x, e) => `if (say(a)) return${g}${x}${e}`),
        mapped([value, value, end], (x, y, e) => `if (this.n++ % 2) return ${x}, ${y}${e}`),
        mapped([value, end], (x, e) => `if (this.n++ % 3 === 0) throw "thrown " + typeof ${x}${e}`),
        oneOf(
          "if (!a) return() => {}\n[0].map(say);",
          "if (!a) return this.n++\n[0].map(say);",
          'if (!a) return"s";',
          "if (!a) return;",
        ),
        mapped([block, block], (x, y) => `try ${x} catch (e) { say(e); ${y} }`),
        mapped([block, block], (x, y) => `try ${x} finally ${y}`),
        oneOf(
          "switch (a) { case 5: return say(a); case 6: return say(a) }",
          "if (this.n > 3) { let z = (a)\nreturn say(z)\nreturn say(z) }",
        ),
        oneOf("if (this.n > 1) { a ||= 3; [1].map(() => say(a)) }"),
        mapped(
          [value],
          (x) => `for (let i = 0, c; i < 2; i++) { const page = ${awaits ? "await " : ""}say(c, ${x}); c = page }`,
        ),
        ...(awaits
          ? [
              mapped([block], (x) => `for await (const x of stream()) ${x}`),
              mapped([value, end], (x, e) => `for await (const x of [1, thenable(2)]) say(${x})${e}`),
              oneOf("{ out: for await (const x of stream()) { for await (const y of stream()) continue out } }"),
            ]
          : []),
        ...(yields ? [oneOf("yield\n(say(0));", "yield a;", awaits ? "yield* stream();" : 'yield*"ab";')] : []),
      ),
      block: fc
        .array(tie("statement"), { maxLength: 3, depthIdentifier: "statement" })
        .map((list) => `{ ${list.join(" ")}}`),
    };
  });
}

const member = fc.oneof(
  ...Object.values(KINDS).map((kind) =>
    mapped(
      [oneOf("", "", '"use client"\n'), fc.array(statements(kind).statement, { maxLength: 4 })],
      (directive, body) => ({
        kind,
        code: (name) => `${kind.head(name)}${directive}${body.join(" ")}}`,
      }),
    ),
  ),
  mapped([oneOf(" ", "\n", " // c\n"), statements({ awaits: true }).value], (gap, value) => ({
    kind: KINDS.asyncArrow,
    code: (name) => `${name} = async (a) =>${gap}${value}`,
  })),
  mapped([oneOf("", " "), oneOf("({ a })", "() => {}", "say(a)", "(say(a), a)")], (gap, value) => ({
    kind: KINDS.arrow,
    code: (name) => `${name}=a=>${gap}${value}`,
  })),
);

const outsider = fc.oneof(
  ...Object.values(FUNCTIONS).map((kind) =>
    mapped([fc.array(statements(kind).statement, { maxLength: 4 })], (body) => ({
      kind,
      code: (name) => `${kind.head(name)}${body.join(" ").replaceAll("super.", "this.")}}${kind.tail ?? ""}`,
    })),
  ),
);

const constructors = oneOf(
  "",
  "constructor(a) { super(a, 1)\nsay(this.n) }",
  "constructor(a) { say(a); super([a].map((x) => x)); this.extra = a }",
  "constructor(a) { if (a) super(); else super(a) }",
);

/**
 * A program around one class. Each member may call the one before it, and the first few of them are functions.
 * `main()` gives a log of all that happened,
 * with a count of microtasks woven in, so that one tick more or less shows.
 */
export const generatedProgram = mapped(
  [constructors, fc.array(outsider, { maxLength: 2 }), fc.array(member, { minLength: 1, maxLength: 3 })],
  (ctor, functions, own) => {
    const members = [...functions, ...own];
    const calls = members.map(({ kind }, index) => kind.call(`m${index}`));
    const code = members.map(({ code }, index) => code(`m${index}`).replaceAll("CALL", calls[index - 1] ?? "0"));
    return `${HARNESS}${code.splice(0, functions.length).join(";\n")};
class A extends Base {
  n = 0;
  ${ctor}
  ${code.join(";\n  ")};
  all(a) { ${calls.map((call) => `try { say(${call}) } catch (error) { say(error) }`).join(" ")} }
}
async function main() {
  for (const a of [0, 1]) new A(a).all(a);
  for (let tick = 0; tick < 150; tick++) await say("tick");
  const shapes = Object.values(Object.getOwnPropertyDescriptors(A.prototype)).map(({ value }) => [value?.name, value?.length]);
  return [log, shapes];
}
`;
  },
);
