import { expect, test } from "vitest";
import { CART_JS, CART_TRACE } from "./support/cart.js";
import { expectHarmless, succeed } from "./support/harmless.js";
import { withSite } from "./support/server.js";
import { toolchain } from "./support/toolchain.js";

const PACKAGES = {
  "@sveltejs/vite-plugin-svelte": "7.3.3",
  "@vitejs/plugin-vue": "6.1.2",
  svelte: "5.61.1",
  typescript: "5.9.3",
  vite: "8.4.4",
  vue: "3.5.48",
};

const SHARED = {
  "package.json": '{ "type": "module" }',
  "index.html": '<link rel="icon" href="data:,"><main></main><script type="module" src="/src/main.js"></script>',
  "src/cart.js": CART_JS,
};

const SVELTE = {
  "vite.config.js": 'import { svelte } from "@sveltejs/vite-plugin-svelte";\nexport default { plugins: [svelte()] };\n',
  "svelte.config.js": "export default {};\n",
  "src/main.js": `import { mount } from "svelte";
import App from "./App.svelte";

mount(App, { target: document.querySelector("main") });
`,
  "src/till.svelte.js": `import { Cart } from "./cart.js";

export class Till {
  doubled = $derived(this.total * 2);
  constructor(start) { this.total = $state(start); }
  sell(count) { this.total += new Cart().add({ cost: 4 }, count); }
}

export function counter() {
  let clicks = $state(0);
  return { get clicks() { return clicks; }, click() { clicks++; } };
}
`,
  "src/App.svelte": `<script lang="ts">
  import { counter, Till } from "./till.svelte.js";

  let { count = 2 }: { count?: number } = $props();
  const till = new Till(0);
  const clicker = counter();
  function add(): void {
    till.sell(count);
    clicker.click();
  }
</script>

<button onclick={add}>Add</button>
{#if clicker.clicks}<output>{till.doubled / 2}</output>{/if}
`,
};

const VUE = {
  "vite.config.js": 'import vue from "@vitejs/plugin-vue";\nexport default { plugins: [vue()] };\n',
  "src/main.js": 'import { createApp } from "vue";\nimport App from "./App.vue";\n\ncreateApp(App).mount("main");\n',
  "src/App.vue": `<script setup lang="ts">
import { ref } from "vue";
import { Cart } from "./cart.js";

const props = withDefaults(defineProps<{ count?: number; item?: { cost: number } }>(), {
  count: 2,
  item: () => ({ cost: 4 }),
});
const total = ref(0);
function add(): void {
  total.value += new Cart().add({ ...props.item }, props.count);
}
</script>

<template><button @click="add">Add</button><output v-if="total">{{ total }}</output></template>
`,
};

test.each([
  ["Svelte", SVELTE, ["→ Till.sell(2)"]],
  ["Vue", VUE, []],
])("%s compiles, and the page works", async (_, files, classes) => {
  const app = toolchain(PACKAGES, { ...SHARED, ...files });
  const observe = () => {
    expect(succeed(app, "vite build")).not.toMatch(/warn|svelte\.dev\/e\//i);
    return withSite(app, "vite preview --host $HOST --port $PORT --strictPort", async (page) => {
      await page.click("button");
      return page.textContent("output");
    });
  };
  const trace = { classes: [...CART_TRACE.classes, ...classes], functions: [...CART_TRACE.functions, "→ add("] };
  expect(await expectHarmless(app, observe, trace)).toEqual({ shown: "8", errors: [] });
});
