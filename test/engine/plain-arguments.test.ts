import fc from "fast-check";
import { expect, test } from "vitest";
import { declared, valuesOf } from "../../src/cli/flags.js";
import { parser } from "../../src/cli/parser.js";
import { readPlainArguments } from "../../src/cli/plain-arguments.js";

const flags = {
  "dry-run": { type: "boolean" },
  class: { type: "string", array: true },
  schema: { type: "string", normalize: true },
  reporter: { type: "string", choices: ["text", "json"], default: "text" },
};

test("a line that is read without yargs means what it means to yargs", () => {
  const flag = fc.constantFrom(...Object.keys(flags).map((name) => `--${name}`));
  const odd = fc.constantFrom("-", "--", "", "-1", "1e3", "true", "false", "'a'", "--class=A", "--no-dry-run", "--x");
  const word = fc.oneof(flag, fc.constantFrom("json", "./a/../b", "!*.ts", "a=b", "a b"), odd);
  const meaning = (argv) => ({ ...valuesOf(flags, argv, {}), _: argv._ });
  let compared = 0;
  const agrees = fc.property(fc.array(word, { maxLength: 6 }), (rest) => {
    const words = ["go", ...rest];
    const plain = readPlainArguments(words, flags);
    if (!plain) return;
    const command = { command: "go", builder: (yargs) => yargs.options(declared(flags)).strict(false), handler() {} };
    expect(meaning(plain)).toEqual(meaning(parser(words, [command]).parseSync()));
    compared++;
  });
  fc.assert(agrees, { seed: 7, numRuns: 600 });
  expect(compared).toBeGreaterThan(100);
});
