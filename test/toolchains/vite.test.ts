import { expect, test } from "vitest";
import { CART_TRACE, CART_TS } from "./support/cart.js";
import { expectHarmless, succeed } from "./support/harmless.js";
import { withSite } from "./support/server.js";
import { toolchain } from "./support/toolchain.js";

const PACKAGES = {
  "@types/react": "19.3.4",
  "@vitejs/plugin-react": "6.3.1",
  react: "19.3.1",
  "react-dom": "19.3.1",
  typescript: "5.9.3",
  vite: "8.4.4",
};

const APP = `import { useState } from "react";
import { Cart } from "./cart";

function useTotal() {
  const [total, setTotal] = useState(0);
  const add = () => setTotal(total + new Cart().add({ cost: 4 }, 2));
  return [total, add] as const;
}

const Total = ({ total }: { total: number }) => <output id={\`total-\${total}\`}>{total}</output>;

export default function App() {
  const [total, add] = useTotal();
  return <main><button type="button" onClick={add}>Add</button><Total total={total} /></main>;
}
`;

const FILES = {
  "package.json": JSON.stringify({
    type: "module",
    main: "./src/main.tsx",
    scripts: { dev: "vite", build: "tsc && vite build", preview: "vite preview" },
  }),
  "tsconfig.json": JSON.stringify({
    compilerOptions: {
      target: "es2022",
      module: "esnext",
      moduleResolution: "bundler",
      types: ["vite/client"],
      jsx: "react-jsx",
      noEmit: true,
      skipLibCheck: true,
      strict: true,
      verbatimModuleSyntax: true,
      erasableSyntaxOnly: true,
      noUnusedLocals: true,
      noUnusedParameters: true,
      noUncheckedSideEffectImports: true,
    },
    include: ["src"],
  }),
  "vite.config.js": 'import react from "@vitejs/plugin-react";\nexport default { plugins: [react()] };\n',
  "index.html":
    '<link rel="icon" href="data:,"><div id="root"></div><script type="module" src="/src/main.tsx"></script>',
  "src/env.d.ts": 'declare module "react-dom/client";\n',
  "src/cart.ts": CART_TS,
  "src/App.tsx": APP,
  "src/worker.ts": 'import { Cart } from "./cart";\n\npostMessage(new Cart().add({ cost: 4 }, 3));\n',
  "src/main.tsx": `import { createRoot } from "react-dom/client";
import App from "./App";

createRoot(document.getElementById("root")).render(<App />);
new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }).onmessage = ({ data }) => {
  document.body.append(Object.assign(document.createElement("aside"), { textContent: data }));
};
`,
};

const TRACE = {
  classes: [...CART_TRACE.classes, "← Cart.add = 12"],
  functions: [...CART_TRACE.functions, "→ App(", "→ useTotal(", "→ Total({ total: 8 }"],
};
const ADDRESS = "--host $HOST --port $PORT --strictPort";

async function look(page) {
  await page.click("button");
  return [await page.textContent("#total-8"), await page.textContent("aside")];
}

test("Vite's dev server shows the page, and React's state survives an edit", async () => {
  const app = toolchain(PACKAGES, FILES);
  const relabel = (from, to) => app.write({ "src/App.tsx": app.read("src/App.tsx").replace(from, to) });
  const observe = async () => {
    const seen = await withSite(app, `npm run dev -- ${ADDRESS}`, async (page) => {
      const shown = await look(page);
      relabel(">Add<", ">Buy<");
      await page.waitForSelector("text=Buy");
      return [...shown, await page.textContent("output")];
    });
    relabel(">Buy<", ">Add<");
    return seen;
  };
  expect(await expectHarmless(app, observe, TRACE)).toEqual({ shown: ["8", "12", "8"], errors: [] });
});

test("Vite's build passes the type check, warns of nothing and shows the page", async () => {
  const app = toolchain(PACKAGES, FILES);
  const observe = () => {
    expect(succeed(app, "npm run build")).not.toMatch(/warn|externalized|\(!\)/i);
    return withSite(app, `npm run preview -- ${ADDRESS}`, look);
  };
  expect(await expectHarmless(app, observe, TRACE)).toEqual({ shown: ["8", "12"], errors: [] });
});
