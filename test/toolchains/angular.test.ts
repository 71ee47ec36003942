import { expect, test } from "vitest";
import { CART_TRACE, CART_TS } from "./support/cart.js";
import { expectHarmless, succeed } from "./support/harmless.js";
import { toolchain } from "./support/toolchain.js";

const PACKAGES = {
  "@angular/compiler": "20.3.36",
  "@angular/compiler-cli": "20.3.36",
  "@angular/core": "20.3.36",
  esbuild: "0.28.2",
  rxjs: "7.8.2",
  tslib: "2.8.1",
  typescript: "5.9.3",
};

// The compiler evaluates what a decorator's metadata calls, which it can only do for a body of one `return`.
const FILES = {
  "package.json": '{ "type": "module" }',
  "tsconfig.json": JSON.stringify({
    compilerOptions: {
      target: "es2022",
      module: "es2022",
      moduleResolution: "bundler",
      strict: true,
      declaration: true,
      experimentalDecorators: true,
      skipLibCheck: true,
      outDir: "dist",
      types: [],
    },
    angularCompilerOptions: { strictTemplates: true },
    include: ["src"],
  }),
  "src/cart.ts": CART_TS,
  "src/names.ts": 'export function selector(name: string) {\n  return "shop-" + name;\n}\n',
  "src/prices.module.ts": `import { NgModule } from "@angular/core";

@NgModule({})
export class PricesModule {
  static forRoot() {
    return { ngModule: PricesModule, providers: [] };
  }
}
`,
  "src/till.ts": `import { Component, NgModule, signal } from "@angular/core";
import { Cart } from "./cart.js";
import { selector } from "./names.js";
import { PricesModule } from "./prices.module.js";

@Component({ selector: selector("till"), template: '<button (click)="sell(2)">{{ total() }}</button>' })
export class Till {
  total = signal(0);

  sell(count: number): void {
    this.total.set(new Cart().add({ cost: 4 }, count));
  }
}

@NgModule({ imports: [PricesModule.forRoot(), Till] })
export class ShopModule {}
`,
  "run.js": `import "@angular/compiler";
import { Till } from "./dist/till.js";

const till = new Till();
till.sell(2);
console.log("total", till.total(), Till.ɵcmp.selectors[0][0]);
`,
};

test("Angular's compiler gives the same declarations, and the component works", async () => {
  const app = toolchain(PACKAGES, FILES);
  const observe = () => {
    const log = succeed(
      app,
      "ngc && esbuild run.js --bundle --ignore-annotations --platform=node --outfile=out/run.cjs && node out/run.cjs",
    );
    const declared = ["till", "prices.module"].map((name) => app.read(`dist/${name}.d.ts`));
    return { log, result: { printed: log.match(/^total.*/gm), declared } };
  };
  const trace = { ...CART_TRACE, classes: [...CART_TRACE.classes, "→ Till.sell(2)"], warns: /forRoot is not traced/ };
  expect((await expectHarmless(app, observe, trace)).printed).toEqual(["total 8 shop-till"]);
});
