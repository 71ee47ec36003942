import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { tree } from "../../src/view/formats/tree.js";
import { eventsOf, lines, load, ndjson, render, shop, traceOf } from "./traces.js";

const trace = traceOf([...shop, { name: "Café.order", at: [30, 31], args: ["抹茶 😀".repeat(9000)] }]);
const utf16 = (text) => Buffer.from(text, "utf16le");

describe("a trace that was saved again", () => {
  test.each([
    ["a BOM", `\ufeff${trace}`],
    ["CRLF", trace.replaceAll("\n", "\r\n")],
    ["CR", trace.replaceAll("\n", "\r")],
    ["no final newline", trace.trimEnd()],
    ["blank lines and indents", trace.replaceAll("\n", "\n\n  ")],
    ["a BOM in the middle", trace.replace("\n", "\n\ufeff")],
    ["UTF-16", utf16(`\ufeff${trace.replaceAll("\n", "\r\n")}`)],
    ["UTF-16, big-endian", utf16(`\ufeff${trace}`).swap16()],
    ["UTF-16 with no BOM", utf16(trace)],
    ["UTF-16, big-endian with no BOM", utf16(trace).swap16()],
    ["two events on a line", trace.replace("\n", "")],
    ["keys that this version does not know", trace.replaceAll('{"v":1,', '{"v":1,"cpu":[3],')],
  ])("reads the same with %s", async (_, saved) => {
    expect((await load(saved)).warnings).toEqual([]);
    expect(await render(tree, saved)).toBe(await render(tree, trace));
  });
});

describe("a damaged trace", () => {
  const two = traceOf([{ name: "A.a", at: [0, 1], args: [{ v: 1, event: "call" }], value: "done" }]);

  test("opens wherever it is cut off", async () => {
    const firstEnd = two.indexOf("\n");
    for (let length = 1; length < two.length - 1; length++) {
      const { calls, warnings } = await load(two.slice(0, length));
      const line = length < firstEnd ? 1 : 2;
      const isWhole = length === firstEnd || length === firstEnd + 1;
      expect(calls.count).toBe(line - 1);
      expect(warnings).toEqual(
        isWhole
          ? []
          : [`t.ndjson is cut off at line ${line}, as when a program is killed. The events before it are shown.`],
      );
    }
  });

  test("keeps the event that another process wrote after a cut", async () => {
    const other = traceOf([{ name: "B.b", at: [5, 6], args: [{ v: 1, event: "call" }] }], { pid: 200 });
    const cut = two.slice(0, -30) + other;
    expect((await load(cut)).warnings).toEqual(["t.ndjson: passed over 1 cut-off or damaged event, from line 2."]);
    expect(await render(tree, cut)).toBe(
      lines(
        "process 100",
        'A.a({ v: 1, event: "call" }) never returned',
        "",
        "process 200",
        'B.b({ v: 1, event: "call" })  1.0ms',
      ),
    );
  });

  test("passes over events of the wrong shape", async () => {
    const [event] = eventsOf([{ name: "B.b", at: [0] }], { pid: 200 });
    const deep = JSON.parse(`${"[".repeat(1000)}${"]".repeat(1000)}`);
    const changes = [
      { class: 1 },
      { time: "x" },
      { args: 1 },
      { event: "jump" },
      { file: {} },
      { v: 0 },
      { args: deep },
    ];
    const { calls, warnings } = await load(two + ndjson(changes.map((change) => ({ ...event, ...change }))));
    expect(calls.count).toBe(1);
    expect(warnings).toEqual(["t.ndjson: passed over 7 cut-off or damaged events, from line 3."]);
  });

  test("says when it was saved in a legacy code page, but not when a value holds the replacement character", async () => {
    const { warnings } = await load(Buffer.from(two.replace("done", "café"), "latin1"));
    expect(warnings).toEqual(["t.ndjson:2 has bytes that are not UTF-8. They are shown as \ufffd."]);
    expect((await load(two.replace("done", "\ufffd"))).warnings).toEqual([]);
  });

  test("says when the size limit was reached", async () => {
    const limit = '{"v":1,"event":"limit","bytes":2048,"pid":100}\n';
    expect((await load(two + limit + limit)).warnings).toEqual([
      "t.ndjson reached its size limit of 2,048 bytes. Later calls and returns are missing.",
    ]);
  });

  test("says when it is empty", async () => {
    expect((await load("")).warnings).toEqual(["t.ndjson is empty: no traced code ran."]);
  });
});

describe("a file that is refused", () => {
  test.each([
    ["text", "→ Cart.add(2)\n", "is not a trace file: line 1 is not a trace event"],
    ["JSON", readFileSync("package.json"), "is not a trace file: line 1 is not a trace event"],
    ["short JSON", '{\n  "a": 1\n}\n', "is not a trace file: line 1 is not a trace event"],
    ["another log", '\n{"v":1,"msg":"hello"}\n', "is not a trace file: line 2 is not a trace event"],
    ["a picture", Buffer.from([0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10, 0, 0]), "is not a trace file"],
    ["one endless line", "x".repeat(33 * 2 ** 20), "is not a trace file: line 1 is longer than 32 MB"],
    ["gzip", gzipSync(trace), "is compressed with gzip"],
    [
      "a newer format",
      `${traceOf([shop[0]])}{"v":3}\n`,
      ":3 is in trace format 3, and this codemod-kit reads up to format 2",
    ],
    ["a loop of callers", traceOf([{ name: "A.a", at: [0], parent: "r100.0-1" }]), "a call in it is its own caller"],
  ])("%s", async (_, content, message) => {
    await expect(load(content)).rejects.toMatchObject({
      name: "CodemodError",
      message: expect.stringContaining(message),
    });
  });
});
