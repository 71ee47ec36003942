import fc from "fast-check";
import { expect, test } from "vitest";
import { changesOf } from "../../src/view/describe.js";
import { generatedProgram } from "../support/generated-class.js";
import { record, runMain } from "../support/traced.js";
import { recordLines, runScript, toJavaScript, withLines } from "./support.js";

const runs = (count) => ({ seed: Number(process.env.SEED ?? 20), numRuns: count * Number(process.env.MORE ?? 1) });
const paths = fc.constantFrom("/project/a.js", "/project/a.ts");
const mapped = (arbitraries, build) => fc.tuple(...arbitraries).map((parts) => build(...parts));

/** Statements that declare, shadow and change the same few names. `@` becomes a call that logs its own line. */
const { block } = fc.letrec((tie) => {
  const name = fc.constantFrom("a", "b", "c");
  const end = fc.constantFrom(";", ";\n", "\n", " // c\n");
  const body = fc.oneof({ depthIdentifier: "depth" }, tie("statement"), tie("block"));
  return {
    statement: fc.oneof(
      { maxDepth: 4, depthIdentifier: "depth" },
      mapped([name, end], (x, e) => `say(@, ${x})${e}`),
      mapped([name, end], (x, e) => `${x} += @${e}`),
      mapped([name, end], (x, e) => `later.push(@ && (() => ${x}))${e}`),
      mapped([end], (e) => `total += @${e}`),
      mapped([end], (e) => `if (@ && flip()) throw total${e}`),
      mapped([body, body], (x, y) => `if (@ && flip()) ${x} else ${y}`),
      mapped([name, body], (x, y) => `for (let ${x} = 0; ${x} < 2; ${x}++) ${y}`),
      mapped([name, body], (x, y) => `for (const ${x} of [7, @]) ${y}`),
      mapped([body], (x) => `for (var key in { p: @, q: 2 }) ${x}`),
      mapped([body], (x) => `while (@ && flip()) ${x}`),
      mapped([body], (x) => `do ${x} while (flip())\n`),
      mapped(
        [body],
        (x) => `LABEL: for (const _ of [@, 2]) { for (;;) { ${x}; if (flip()) continue LABEL; break LABEL } }`,
      ),
      mapped([tie("block"), name, tie("block")], (x, n, y) => `try ${x} catch (${n}) { say(@, String(${n})); ${y} }`),
      mapped([tie("block"), tie("block")], (x, y) => `try ${x} finally ${y}`),
      mapped([name, body], (x, y) => `switch (@ && flip()) {\ncase true: let ${x} = 3\ndefault: ${y} }`),
      mapped([name, tie("block")], (x, y) => `void [1, @].forEach((${x}) => { ${y} })\n`),
    ),
    block: mapped(
      [
        fc.array(tie("statement"), { maxLength: 3, depthIdentifier: "depth" }),
        fc.nat(3),
        fc.constantFrom("", "let a = @\n", "const [b] = [a + @];", "let c;", "class b {}\n", "function c() {}\n"),
      ],
      (list, at, declaration) => `{ ${list.toSpliced(at, 0, declaration).join("")}}`,
    ),
  };
});

const programs = block.map((body) => {
  let labels = 0;
  // Each loop's three uses of its label lie outside those of the loops inside it.
  const open = [];
  const labelled = body.replace(/LABEL:|continue LABEL|break LABEL/g, (use) => {
    if (use === "LABEL:") return `l${open[open.push(labels++) - 1]}:`;
    return use === "continue LABEL" ? `continue l${open.at(-1)}` : `break l${open.pop()}`;
  });
  const text = `function f(a, b, c) { let total = 0\ntry ${labelled} catch (e) { say(0, e.name ?? e) }\nreturn total }`;
  const numbered = text.split("\n").map((line, index) => line.replaceAll("@", `at(${index + 1})`));
  return `${numbered.join("\n")}
const log = [], later = [], seen = [];
let flips = 0;
const flip = () => ++flips % 3 !== 0, at = (line) => seen.push(line) && line;
const say = (_, value) => log.push(typeof value === "function" ? "function" : String(value).split(/class|function/)[0]);
const main = () => ({ total: f(1, 2, 3), seen, log, later: later.map((read) => { try { return typeof read() } catch { return "dead" } }) });`;
});

test("scopes, loops and jumps behave as before, and the lines and locals that are recorded are the true ones", async () => {
  await fc.assert(
    fc.asyncProperty(programs, paths, async (program, path) => {
      const { result, calls } = await recordLines(program, { path, functions: false, function: "f" });
      expect(result).toEqual(runScript(toJavaScript(program, path)));
      const ran = calls.lines(0);
      expect(ran.findLast((one) => "total" in changesOf(calls, one))).toSatisfy(
        (one) => changesOf(calls, one).total === result.total,
      );
      // The lines that logged themselves were recorded, and in that order.
      const lines = ran.map(({ line }) => line);
      let index = 0;
      for (const line of result.seen) {
        index = lines.indexOf(line, index);
        expect(index).toBeGreaterThanOrEqual(0);
      }
    }),
    runs(60),
  );
});

test("generators, async bodies and constructors log the same things in the same ticks", async () => {
  await fc.assert(
    fc.asyncProperty(generatedProgram, paths, async (program, path) => {
      const traced = withLines(program, { path, functions: false, lines: "A.*" });
      expect(traced).toContain("?.line(");
      const { result } = await record(() => runMain(toJavaScript(traced, path)));
      expect(result).toEqual(await runMain(program));
    }),
    runs(20),
  );
});
