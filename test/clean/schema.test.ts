import { Ajv } from "ajv";
import fc from "fast-check";
import { expect, test } from "vitest";
import { cleanJsonc } from "../../transforms/clean/clean-jsonc.js";
import { project } from "../support/project.js";

const clean = (value, options) => cleanJsonc(JSON.stringify(value), options);
const draft = (name) => `https://json-schema.org/${name}/schema`;

test.each([
  ["a required key", { required: ["updates"] }, { updates: [], x: null }, { updates: [] }],
  [
    "required keys at depth",
    { properties: { deps: { required: ["direct"] } }, required: ["deps"] },
    { deps: { direct: {}, x: {} } },
    { deps: { direct: {} } },
  ],
  [
    "an optional object with required keys",
    { required: ["a"], properties: { o: { required: ["r"] } } },
    { a: [], o: { r: null } },
    { a: [] },
  ],
  ["the inside of a required value", { required: ["a"] }, { a: { b: [null] } }, { a: {} }],
  ["a least number of items", { minItems: 2 }, [1, null, [], {}], [1, null]],
  ["a tuple", { items: [{}, { type: "object" }, { type: "string" }] }, ["a", {}, "b", null], ["a", {}, "b"]],
  ["one of two keys", { anyOf: [{ required: ["a"] }, { required: ["b"] }] }, { a: [], b: [] }, { b: [] }],
  ["a key that another needs", { required: ["r"], dependencies: { b: ["a"] } }, { a: [], b: [], r: [] }, { r: [] }],
  ["unique items", { uniqueItems: true }, [{ a: 1 }, { a: 1, b: null }], [{ a: 1 }, { a: 1, b: null }]],
  ["a key that every object inherits", { required: ["constructor"] }, { constructor: null }, { constructor: null }],
  ["an empty that made the file invalid", { properties: { a: { type: "string" } } }, { a: null }, {}],
  ["draft 2020", { $schema: draft("draft/2020-12"), prefixItems: [{ type: "null" }] }, [null, 1, []], [null, 1]],
  [
    "draft 2019",
    { $schema: draft("draft/2019-09"), dependentRequired: { a: ["b"] } },
    { a: 1, b: [], c: [] },
    { a: 1, b: [] },
  ],
  [
    "draft 4",
    { $schema: draft("draft-04"), id: "x", required: ["a"], properties: { n: { minimum: 0, exclusiveMinimum: true } } },
    { n: 1, a: [], b: [] },
    { n: 1, a: [] },
  ],
  [
    "a loose schema",
    { required: ["a"], "x-note": 1, properties: { s: { format: "odd", pattern: "\\-" } } },
    { s: "-", a: [], b: [] },
    { s: "-", a: [] },
  ],
])("%s", (_name, schema, value, expected) => {
  expect(clean(value, { schema }).text).toBe(JSON.stringify(expected));
});

test("it reports what the schema kept, even against remove", () => {
  expect(clean({ a: { b: [] } }, { schema: { required: ["a"] }, remove: ["a"] })).toMatchObject({
    removed: [{ path: ["a", "b"] }],
    kept: [{ path: ["a"], by: "schema", reason: "the schema needs it" }],
  });
});

test("thousands of required empties do not keep the rest from being cleaned", () => {
  const rows = (row) => Array.from({ length: 3000 }, () => row);
  const { text } = clean(rows({ tags: [], note: null }), { schema: { items: { required: ["tags"] }, minItems: 3000 } });
  expect(text).toBe(JSON.stringify(rows({ tags: [] })));
});

test.each([{}, { $id: "https://example.com/schemas/root.json" }])(
  "a local $schema with %j, and the file that it refers to",
  (id) => {
    const folder = project({
      "schemas/root.json": `// root\n${JSON.stringify({ ...id, allOf: [{ $ref: "part.json#/definitions/a" }] })}`,
      "schemas/part.json": JSON.stringify({ definitions: { a: { required: ["a"] } } }),
    });
    const value = { $schema: "../schemas/root.json", a: [], b: [] };
    const path = folder.path("data/a.json");
    expect(clean(value, { path }).text).toBe('{"$schema":"../schemas/root.json","a":[]}');
    expect(clean(value, { path, profile: "generic" }).text).toBe('{"$schema":"../schemas/root.json"}');
  },
);

test.each([
  ["https://example.com/a.json", /^its \$schema is remote, and nothing is downloaded$/],
  ["vscode://schemas/a", /is remote/],
  ["missing.json", /^the schema .*missing\.json was not found$/],
  ["broken.json", /broken\.json is not a valid JSON object$/],
  ["remote.json", /refers to https:\/\/example\.com\/b\.json, and nothing is downloaded$/],
  ["dangling.json", /cannot be used: can't resolve reference/],
  ["endless.json", /refers to itself without end$/],
  ["unmet.json", /^it does not match its schema: \$ must have required property 'b'$/],
])("a file whose $schema is %s is left alone, unless it has a profile", ($schema, skipped) => {
  const folder = project({
    "broken.json": "{",
    "remote.json": '{"$ref":"https://example.com/b.json"}',
    "dangling.json": '{"properties":{"a":{"$ref":"#/nowhere"}}}',
    "endless.json": '{"allOf":[{"$ref":"#"}]}',
    "unmet.json": '{"required":["b"]}',
  });
  const value = { $schema, tags: [] };
  expect(clean(value, { path: folder.path("a.json") })).toMatchObject({
    text: JSON.stringify(value),
    skipped: expect.stringMatching(skipped),
  });
  expect(clean(value, { path: folder.path("project.json") }).text).toBe(JSON.stringify({ $schema }));
});

test("a remote $schema gives way to a schema or a path that the user names", () => {
  const $schema = "https://example.com/a.json";
  const expected = JSON.stringify({ $schema, a: [] });
  expect(clean({ $schema, a: [], b: [] }, { schema: { required: ["a"] } }).text).toBe(expected);
  expect(clean({ $schema, a: [], b: [] }, { remove: ["b"] }).text).toBe(expected);
});

test("a valid value stays valid, and a second run finds nothing", () => {
  const keys = ["a", "b", "c"];
  const some = (fields) => fc.record(fields, { requiredKeys: [] });
  const { value, schema } = fc.letrec((tie) => ({
    leaf: fc.constantFrom(null, [], {}, 1),
    item: fc.oneof({ maxDepth: 3 }, tie("leaf"), tie("value"), fc.array(tie("item"), { maxLength: 3 })),
    value: fc.record({ a: tie("item"), b: tie("item"), c: tie("leaf") }),
    inner: fc.oneof({ maxDepth: 2 }, fc.constant({}), tie("schema")),
    schema: some({
      required: fc.subarray(keys),
      minProperties: fc.nat(2),
      minItems: fc.nat(1),
      dependencies: some({ a: fc.subarray(keys), c: fc.subarray(keys) }),
      additionalProperties: tie("inner"),
      items: tie("inner"),
    }),
  }));
  const check = (value, schema) => {
    const validate = new Ajv({ strict: false, validateSchema: false }).compile(schema);
    fc.pre(validate(value));
    const { text } = clean(value, { schema });
    expect(validate(JSON.parse(text))).toBe(true);
    expect(cleanJsonc(text, { schema }).text).toBe(text);
  };
  fc.assert(fc.property(value, schema, check), { seed: 5, numRuns: 150 });
});
