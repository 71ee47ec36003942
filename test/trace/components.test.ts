import { expect, test } from "vitest";
import { project } from "../support/project.js";
import { traceText, untraceText } from "../support/traced.js";

const MARKUP = "<p>class A { m() {} } {{ () => {} }}</p>\n";

test.each([
  [
    "a.vue",
    `<script setup lang="ts">\nimport a from "a"\nconst add = (n: number) => n + a\n</script>\n<template>${MARKUP}</template>`,
  ],
  [
    "a.vue",
    `<template>${MARKUP}</template>\r\n<script>\r\nexport default { methods: { add() {} } } // end\r\n  </script>`,
  ],
  ["a.vue", "<script setup>function add() {}</script><script>class A { m() {} }</script>"],
  ["a.svelte", `<script>const add = () => 1 // end</script>\n${MARKUP}`],
  ["a.svelte", `<script module>\n</script>\n<script lang="ts">\n  function add(): void {}\n</script>\n${MARKUP}`],
])("%s %j keeps its markup and its lines, and comes back exactly", (name, source) => {
  for (const manifest of [{}, { type: "module", scripts: { dev: "vite", lint: "eslint" } }]) {
    const path = project({ "package.json": JSON.stringify(manifest), "index.html": "" }).path(name);
    const { text } = traceText(source, { path, functions: true });
    const markup = (component) => component.replace(/(<script[^>]*>).*?(?=<\/script>)/gs, "$1");
    expect(text).toMatch(/\["(arrow|method)","[\w.]*add"/);
    expect([markup(text), text.split("\n").length]).toEqual([markup(source), source.split("\n").length]);
    expect(untraceText(text, path)).toBe(source);
  }
});

test("the commands take components in from a folder", () => {
  const app = project({ "package.json": "{}", "src/A.svelte": "<script>\nclass A { m() {} }\n</script>\n" });
  const before = app.snapshot();
  expect(app.codemod(["trace", "src"]).stdout).toContain("1 member in 1 class");
  app.codemod(["untrace"]);
  expect(app.snapshot()).toEqual(before);
});
