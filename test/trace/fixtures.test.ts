import { readdirSync, readFileSync } from "node:fs";
import { describe } from "vitest";
import { testTransform } from "../../src/testing/test-transform.js";
import { trace } from "../../transforms/trace/index.js";
import { untrace } from "../../transforms/untrace/index.js";

const folder = new URL("../../fixtures/trace/", import.meta.url);
const read = (name) => readFileSync(new URL(name, folder), "utf8");

describe("trace", () => testTransform(trace, folder));

describe("untrace", () => {
  const traced = readdirSync(folder).filter((name) => name.includes(".expected."));
  testTransform(
    untrace,
    traced.map((name) => ({ name, path: name, input: read(name), expected: read(name.replace("expected", "input")) })),
  );
});
