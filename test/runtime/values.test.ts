import { createReadStream } from "node:fs";
import { createServer, get } from "node:http";
import { Socket } from "node:net";
import { PassThrough, Transform } from "node:stream";
import fc from "fast-check";
import { Window } from "happy-dom";
import { expect, onTestFinished, test } from "vitest";
import { distFile } from "../../src/engine/dist-file.js";
import { ByteBlock } from "../../src/runtime/byte-block.js";
import { capture } from "../../src/runtime/capture.js";
import { columns, fitValues } from "../../src/runtime/fit.js";
import { formatValue } from "../../src/runtime/format.js";
import { registerShortForm, subscribe, wrapTrace } from "../../src/runtime/index.js";
import { JsonSink } from "../../src/runtime/values/json-sink.js";
import { project } from "../support/project.js";
import { traceText } from "../support/traced.js";
import { runProgram } from "./program.js";

const shown = (value) => formatValue(capture(value));

class Parser extends Transform {
  rows = 3;
}

test.each([
  [new URL("https://me:pw@a.test/x?q=1&api_key=k"), "URL https://me:[hidden]@a.test/x?q=1&api_key=[hidden]"],
  [new URLSearchParams("q=1&code=c"), 'URLSearchParams { "q" => "1", "code" => [hidden] }'],
  [new Headers({ accept: "*/*", Authorization: "x" }), 'Headers { "accept" => "*/*", "authorization" => [hidden] }'],
  [new Request("http://a.test/?token=t", { method: "PUT" }), "Request PUT http://a.test/?token=[hidden]"],
  [new Response("", { status: 404 }), "Response 404"],
  [
    [Buffer.from("hi\n"), Buffer.of(0, 255), new ArrayBuffer(8)],
    '[Buffer(3) "hi\\n", Buffer(2) <00 ff>, ArrayBuffer(8)]',
  ],
  [[new PassThrough(), new Socket(), new ReadableStream()], "[PassThrough, Socket, ReadableStream]"],
  [new Parser(), "Parser { rows: 3 }"],
  [createReadStream("/dev/null").destroy(), "ReadStream /dev/null"],
  [
    [new Event("tick"), AbortSignal.abort(), new Blob(["a"], { type: "a/b" })],
    "[Event tick, AbortSignal aborted, Blob(1) a/b]",
  ],
  [new DOMException("too slow", "TimeoutError"), "TimeoutError: too slow"],
  [new Window().document.createElement("p"), "<p>"],
  [{ _events: {}, name: "a", _count: 1, size: 2 }, '{ name: "a", size: 2, _events: {}, _count: 1 }'],
  [{ "postgres://app:pw@db/x": 1 }, '{ "postgres://app:[hidden]@db/x": 1 }'],
  ["postgres://app:pw@db/x", '"postgres://app:[hidden]@db/x"'],
  ["/in?next=%2Fa%3Ftoken%3Dt&user%5Bpassword%5D=p&n=1", '"/in?next=[hidden]&user%5Bpassword%5D=[hidden]&n=1"'],
  ["/cb?state=1#access_token=t", '"/cb?state=1#access_token=[hidden]"'],
  [new TypeError("failed", { cause: new Error("refused") }), "TypeError: failed { cause: Error: refused }"],
  [Object.create(URL.prototype), "URL {}"],
])("%# has a short form", (value, text) => {
  expect(shown(value)).toBe(text);
});

test("Node's requests and responses say what they are about", async () => {
  const seen = [];
  const server = createServer((request, response) => seen.push(shown([request, response]), shown(response.end())));
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => server.close());
  const url = `http://127.0.0.1:${server.address().port}/orders/9?token=t`;
  const answer = await new Promise((resolve) => seen.push(shown(get(url, { agent: false }, resolve))));
  expect([...seen, shown(answer.resume()), shown(server)]).toEqual([
    "ClientRequest GET http://127.0.0.1/orders/9?token=[hidden]",
    "[IncomingMessage GET /orders/9?token=[hidden], ServerResponse]",
    "ServerResponse 200",
    "IncomingMessage 200",
    "Server listening",
  ]);
});

test("a short form runs no getter of a subclass, nor of a class that only has the name", () => {
  let runs = 0;
  const counting = (type, ...keys) => {
    for (const key of keys) Object.defineProperty(type.prototype, key, { get: () => runs++ });
    return type;
  };
  const link = new (counting(class Link extends URL {}, "href"))("http://a.test/");
  const own = new (counting(class Request {}, "url", "method", Symbol.toStringTag))();
  const element = { $$typeof: Symbol.for("react.element"), type: "a", props: Object.create(own) };
  expect([shown([link, own, element]), runs]).toEqual(["[Link http://a.test/, Request {}, <a />]", 0]);
});

test("a large first field leaves room for the rest, and bound methods give way to data", () => {
  const rows = Array.from({ length: 20 }, () => Array(20).fill(1));
  expect(capture({ rows, id: 7 }).id).toBe(7);
  const methods = Object.fromEntries(Array.from({ length: 25 }, (_, index) => [`m${index}`, () => {}]));
  expect(shown(Object.assign(new (class Schema {})(), methods, { _def: 1 }))).toBe("Schema { _def: 1, … 25 more }");
});

test("a hook gets short forms only if it asks, those of the user too", () => {
  class Money {
    cents = 250;
  }
  const seen = [];
  const note = (event) => seen.push(event.args.map(formatValue).join(" "));
  onTestFinished(subscribe(note));
  onTestFinished(subscribe(note, { shortForms: true }));
  const undo = registerShortForm(Money, ({ cents }) => `$${cents / 100}`);
  const { take } = wrapTrace({ take() {} }, { events: "call" });
  take(new (class Fee extends Money {})(), Buffer.of(1), { _a: 1, b: "?token=t" });
  undo();
  take(new Money());
  expect(seen).toEqual([
    '$2.5 Buffer(1) <01> { b: "?token=[hidden]", _a: 1 }',
    'Fee { cents: 250 } Buffer { 1 } { _a: 1, b: "?token=t" }',
    "Money { cents: 250 }",
    "Money { cents: 250 }",
  ]);
  expect(() => registerShortForm({}, String)).toThrow("needs a class");
});

const anything = fc.anything({
  ...{ withMap: true, withSet: true, withDate: true, withBigInt: true, withTypedArray: true, withSparseArray: true },
  values: [fc.string({ unit: "binary", maxLength: 250, size: "max" }), fc.double(), fc.constantFrom("\ud800", null)],
  key: fc.oneof(fc.constantFrom("a", "_b", "$text", "token", "é😀", "__proto__"), fc.string()),
});

test("the file holds just what capture gives", () => {
  const property = fc.property(anything, (value) => {
    const block = new ByteBlock(16);
    new JsonSink(block).capture(value, false);
    expect(JSON.parse(Buffer.from(block.contents).toString().slice(0, -1))).toEqual(capture(value));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("values fit the room that they are given", () => {
  const property = fc.property(fc.array(anything, { maxLength: 3 }), fc.integer({ min: 30, max: 200 }), (all, room) => {
    const captured = all.map((value) => capture(value));
    expect(columns(fitValues(captured, room))).toBeLessThanOrEqual(room);
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

const WIDE = `class A { m(...all) { return all[1]; } no() { throw new RangeError("x"); } }
new A().m(7, { id: 1, rows: Array(30).fill({ deep: { deeper: { deepest: "x".repeat(50) } } }), name: "漢".repeat(99) });`;

test("a line of the tree fits, and short values stay whole", () => {
  expect(runProgram(WIDE, { env: { CODEMOD_TRACE_WIDTH: "60" } }).lines).toEqual([
    "→ A.m(7, { id: 1, rows: [Array], … 1 more })",
    "← A.m = { id: 1, rows: [Array], … 1 more }",
  ]);
  const widths = runProgram(WIDE).stderr.trimEnd().split("\n").map(columns);
  expect(widths.map((width) => width > 100 && width <= 200)).toEqual([true, true]);
});

test("in a terminal, a line fits its columns", () => {
  const app = project({ "a.cjs": traceText(WIDE, { path: "/project/a.cjs", runtime: "preloaded" }).text });
  const command = `stty cols 50; "${process.execPath}" -r "${distFile("trace.cjs")}" a.cjs`;
  const lines = app.run("script", ["-qec", command, "/dev/null"], { input: "" }).stdout.trimEnd().split(/\r?\n/);
  expect(lines.map((line) => /^[→←] A\.m/.test(line) && columns(line) <= 50)).toEqual([true, true]);
});

test("settings raise and lower depth and width", () => {
  const env = { CODEMOD_TRACE_WIDTH: "0", CODEMOD_TRACE_VALUE_DEPTH: "5", CODEMOD_TRACE_VALUE_WIDTH: "40" };
  expect(runProgram(WIDE, { env }).lines[0].match(/deepest/g)).toHaveLength(30);
  const low = { CODEMOD_TRACE_VALUE_DEPTH: "1", CODEMOD_TRACE_VALUE_WIDTH: "2", CODEMOD_TRACE_WIDTH: "wide" };
  expect(runProgram(WIDE, { env: low }).lines.slice(0, 2)).toEqual([
    'codemod-kit: CODEMOD_TRACE_WIDTH is "wide", not a whole number; ignoring it',
    "→ A.m(7, { id: 1, rows: [Array], … 1 more })",
  ]);
});

test("values can be left out, and an error then keeps its class", () => {
  const env = { CODEMOD_TRACE_VALUES: "0", CODEMOD_TRACE_FILE: "t" };
  const records = runProgram(`${WIDE} new A().no();`, { env }).records();
  expect(records.map(({ args, value, error }) => args ?? value ?? error ?? null)).toEqual([
    ...[null, null, null],
    { $error: "RangeError", message: "" },
  ]);
});
