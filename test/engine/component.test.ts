import { expect, test } from "vitest";
import { readComponent } from "../../src/engine/transform/component.js";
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
