import { expect, test } from "vitest";
import { CART_TRACE, CART_TS } from "./support/cart.js";
import { expectHarmless, sourcesOf, succeed } from "./support/harmless.js";
import { withServer, withSite } from "./support/server.js";
import { toolchain } from "./support/toolchain.js";

const PACKAGES = {
  "@types/node": "20.19.43",
  "@types/react": "19.3.4",
  next: "16.5.2",
  react: "19.3.1",
  "react-dom": "19.3.1",
  typescript: "5.9.3",
};

// Each place that runs code asks for another count, so that the trace shows which of them recorded.
const FILES = {
  "package.json": JSON.stringify({ scripts: { dev: "next dev", build: "next build", start: "next start" } }),
  "next.config.mjs": "export default { devIndicators: false };\n",
  "tsconfig.json": JSON.stringify({ compilerOptions: { strict: true, allowJs: true, skipLibCheck: true } }),
  "src/cart.ts": CART_TS,
  "src/middleware.ts": `import { NextResponse } from "next/server";
import { Cart } from "./cart";

export function middleware() {
  return NextResponse.json(new Cart().add({ cost: 4 }, 5));
}
export const config = { matcher: "/middleware" };
`,
  "src/app/edge/route.ts": `import { Cart } from "../../cart";

export const runtime = "edge";
export const GET = async () => Response.json(new Cart().add({ cost: 4 }, 6));
`,
  "src/app/layout.tsx": `export default function Layout({ children }: { children: React.ReactNode }) {
  return <html lang="en"><body>{children}</body></html>;
}
`,
  "src/app/actions.ts": `"use server";
import { Cart } from "../cart";

export async function buy(count: number) {
  return new Cart().add({ cost: 4 }, count);
}
`,
  "src/app/page.tsx": `import { Cart } from "../cart";
import { Buy } from "./buy";

export const dynamic = "force-dynamic";

class Orders {
  static async place(count: number) {
    "use server";
    return count;
  }
}

export default async function Page() {
  const extra = 1;
  async function place(count: number) {
    "use server";
    return (await Orders.place(count)) + extra;
  }
  return <main><p>{new Cart().add({ cost: 4 }, 2)}</p><Buy place={place} /></main>;
}
`,
  "src/app/buy.tsx": `"use client";
import { useEffect, useState } from "react";
import { Cart } from "../cart";
import { buy } from "./actions";

export function Buy({ place }: { place: (count: number) => Promise<number> }) {
  const [totals, setTotals] = useState<number[]>();
  useEffect(() => {
    Promise.all([new Cart().add({ cost: 4 }, 3), buy(4), place(1)]).then(setTotals);
  }, [place]);
  return totals && <output>{totals.join()}</output>;
}
`,
};

const TRACE = {
  classes: [2, 3, 4, 5, 6].map((count) => `→ Cart.add({ cost: 4 }, ${count})`),
  functions: [...CART_TRACE.functions, "→ Page(", "→ Buy(", "→ middleware(", "→ GET("],
};

async function look(page, url) {
  const edge = await Promise.all(["middleware", "edge"].map(async (path) => (await fetch(`${url}/${path}`)).text()));
  return [await page.textContent("main p"), await page.textContent("output"), ...edge];
}

const RIGHT = { shown: ["8", "12,16,2", "20", "24"], errors: [] };

test("next dev runs server, client and edge code", async () => {
  const app = toolchain(PACKAGES, FILES);
  const observe = () => withSite(app, "npm run dev -- --hostname $HOST", look);
  expect(await expectHarmless(app, observe, TRACE)).toEqual(RIGHT);
});

test("next build warns of nothing new, and its server, client and edge code run", async () => {
  const app = toolchain(PACKAGES, FILES);
  const observe = async () => {
    // In CI, only the first build warns that it has no cache.
    const warnings = succeed(app, "npm run build").match(/^(?!.*No build cache).*(⚠|warning).*$/gim);
    const { result, log } = await withSite(app, "npm start -- --hostname $HOST", look);
    return { log, result: { ...result, warnings } };
  };
  expect(await expectHarmless(app, observe, TRACE)).toMatchObject(RIGHT);
});

test("record --rewrite records next dev, and restores the source after Ctrl-C", async () => {
  const app = toolchain(PACKAGES, FILES);
  const before = sourcesOf(app, app.path("src"));
  const line = `exec node "${app.cli}" record --rewrite --out out -- npm run dev -- --hostname $HOST`;
  await withServer(app, line, async ({ url, interrupt }) => {
    await (await fetch(url)).text();
    await interrupt();
  });
  expect(sourcesOf(app, app.path("src"))).toEqual(before);
  expect(app.codemod(["view", "out", "--function", "price"]).stdout).toContain("price({ cost: 4 }, 2) → 8");
});
