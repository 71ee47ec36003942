import { describe, expect, test } from "vitest";
import { applyTransform } from "../../src/engine/transform/apply.js";
import { readComponent } from "../../src/engine/transform/component.js";
import { defineTransform } from "../../src/engine/transform/define.js";
import { parseSource } from "../../src/engine/transform/parse.js";

const scripts = (path, text) => readComponent(path, text).blocks.map(({ start, end }) => text.slice(start, end));

test.each([
  ["A.vue", "<template><p>it's</p></template>\n<script>a</script>"],
  ["A.vue", '<script setup lang="ts" generic="T extends Map<K, V>">a</script>'],
  ["A.vue", "<!-- <script>no</script> --><script>a</script>"],
  ["A.vue", "<template><template v-if='a > b'></template><script>no</script></template><script>a</script>"],
  ["A.vue", "<template>{{ '</template><script>no</script>' }}<br><li></template><script>a</script>"],
  ["A.vue", "<docs><script>no</script></docs><script src='./a.js' /><script>a</script >"],
  ["A.vue", '<template lang="pug">p <b</template><script>a</script><script lang="coffee">no</script>'],
  ["A.svelte", "<svelte:head><script>no</script></svelte:head><script>a</script>"],
  ["A.svelte", "{@html `<script>${{ a: '}' }.a}</script>`}<script module>a</script>"],
  ["A.svelte", "{#if a <b}<script>no</script>{:else}it's{/if}<input><script>a</script>"],
  ["A.svelte", '<p class="a {b ? "c>" : ""}" on:click={() => x.replace(/[\'}]/, "")}></p><script>a</script>'],
  ["A.svelte", '<style>p { content: "<script>" }</style><script generics="T extends { a: 1 }">a</script>'],
])("%s has one script block: %s", (path, text) => {
  expect(scripts(path, text)).toEqual(["a"]);
});

test.each(["\n", ""])("two blocks are parsed at the file's offsets, and do not run together (%j)", (gap) => {
  const text = `<p>𝒳 é</p>\r\n<script lang="ts">let a: T = b // c</script>${gap}<script setup>[a].map(f)</script>`;
  const statements = parseSource("A.vue", text).statements.map((node) => text.slice(node.getStart(), node.end));
  expect([statements[0], statements.at(-1)]).toEqual(["let a: T = b", "[a].map(f)"]);
});

test("a block that is never closed is an error at its tag", () => {
  expect(() => readComponent("A.vue", "\n<script>a")).toThrow(
    expect.objectContaining({ message: "<script> is never closed", offset: 1 }),
  );
});

const apply = (path, text, run, settings) =>
  applyTransform(defineTransform(run, settings), { path: `/p/${path}`, text }, {});

describe("a transform", () => {
  const markup = '<template><p :title="old">old {{ old }}</p></template>\n';
  const vue = `${markup}<script setup lang="ts">\nconst old: 1 = 1\n</script>\n`;
  const renames = {
    sourceFile({ sourceFile, edit }) {
      sourceFile.forEachDescendant((node) => void (node.getText() === "old" && edit.replace(node, "fresh")));
    },
    "ts-morph's rename": ({ sourceFile }) => void sourceFile.getVariableDeclarations()[0].rename("fresh"),
    find({ find, edit }) {
      for (const match of find("old")) edit.replace(match, "fresh");
    },
  };

  test.each(Object.entries(renames))("never takes markup for code, and tells what it may need: %s", async (_, run) => {
    expect(await apply("A.vue", vue, run)).toMatchObject({
      text: vue.replace("const old", "const fresh"),
      notes: [{ rule: "stale-markup", line: 1, column: 22 }],
    });
  });

  test.each([
    ["A.vue", "old", "<template>{{ old({ a: { b: 1 } }) }}</template>"],
    ["A.vue", "OldCard", "<template><old-card /></template>"],
    ["A.vue", "vOld", "<template><p v-old /></template>"],
    ["A.svelte", "old", "{$old}"],
    ["A.svelte", "old", "<script module>a = $old</script>"],
  ])("sees that %s still uses %s in %s", async (path, name, rest) => {
    const { notes } = await apply(path, `<script>let ${name}</script>${rest}`, ({ find, edit }) => {
      for (const match of find(name)) edit.replace(match, "fresh");
    });
    expect(notes).toMatchObject([{ rule: "stale-markup" }]);
  });

  test("edits each block through ts-morph", async () => {
    const text =
      "<script module>\n\timport 'a'\n</script>\n<p>a</p>\n<script>\n\tb()\n\tc()\n</script>\n<style></style>";
    const run = ({ sourceFile }) => {
      sourceFile.getStatements()[1].remove();
      sourceFile.getImportDeclarations()[0].setModuleSpecifier("z");
    };
    expect((await apply("A.svelte", text, run)).text).toBe(text.replace("'a'", "'z'").replace("\tb()\n", ""));
  });

  test("cannot wipe out the markup through the text of sourceFile", async () => {
    for (const target of [(file) => file, () => ({ start: 0, end: vue.length })]) {
      const run = ({ sourceFile, edit }) => edit.replace(target(sourceFile), sourceFile.getFullText());
      expect((await apply("A.vue", vue, run)).notes).toMatchObject([{ message: expect.stringContaining("wipe out") }]);
    }
  });

  test("is told of a block that cannot be read", async () => {
    const { notes } = await apply("A.vue", '<script lang="coffee">f a</script>', ({ find }) => void find("f($A)"));
    expect(notes).toMatchObject([{ level: "warning", message: expect.stringContaining("in coffee") }]);
  });

  test.each(["a.html", "a.md", "a.astro"])("gets no sourceFile for %s, but can edit its text", async (path) => {
    expect((await apply(path, "a", ({ sourceFile }) => sourceFile)).notes[0].message).toContain("is not code");
    expect((await apply(path, "a", ({ edit }) => edit.insert(0, "<"))).text).toBe("<a");
  });
});

test.each([
  ["a.js", 'import source m from "./m.wasm";', /^The parser, TypeScript \d.*, does not know source phase imports/],
  ["a.js", "type A = {| a: 1 |};", /^The file has Flow types/],
  ["a.jsx", "/* @flow */\nconst a = (b: any);", /^The file has Flow types/],
  ["a.ts", "type A = {| a: 1 |};", /^Syntax error/],
])("a syntax error in %s names its cause: %s", (path, text, message) => {
  expect(() => parseSource(path, text)).toThrow(message);
});
