import { expect, test } from "vitest";
import { CART_TRACE, CART_TS } from "./support/cart.js";
import { expectHarmless, succeed } from "./support/harmless.js";
import { withServer } from "./support/server.js";
import { toolchain } from "./support/toolchain.js";

const PACKAGES = {
  "@nestjs/cli": "11.0.24",
  "@nestjs/common": "11.2.14",
  "@nestjs/core": "11.2.14",
  "@nestjs/platform-express": "11.2.14",
  "@types/node": "20.19.43",
  "reflect-metadata": "0.2.2",
  rxjs: "7.8.2",
  typescript: "5.9.3",
};

const FILES = {
  "package.json": JSON.stringify({
    scripts: { build: "nest build", start: "nest start", "start:prod": "node dist/main" },
  }),
  "nest-cli.json": JSON.stringify({ sourceRoot: "src", compilerOptions: { deleteOutDir: true } }),
  "tsconfig.json": JSON.stringify({
    compilerOptions: {
      module: "nodenext",
      target: "es2023",
      strict: true,
      declaration: true,
      isolatedModules: true,
      removeComments: true,
      emitDecoratorMetadata: true,
      experimentalDecorators: true,
      sourceMap: true,
      skipLibCheck: true,
      outDir: "./dist",
    },
  }),
  "src/shop/cart.ts": CART_TS,
  "src/shop/shop.service.ts": `import { Injectable, NotFoundException } from "@nestjs/common";
import { Cart } from "./cart";

@Injectable()
export class ShopService {
  total(count: number): Promise<number> {
    if (count < 1) return Promise.reject(new NotFoundException("nothing to buy"));
    return Promise.resolve(new Cart().add({ cost: 4 }, count));
  }
}
`,
  "src/shop/shop.controller.ts": `import { Controller, Get, Param, ParseIntPipe } from "@nestjs/common";
import { ShopService } from "./shop.service";

@Controller()
export class ShopController {
  constructor(private readonly shop: ShopService) {}

  @Get(":count")
  total(@Param("count", ParseIntPipe) count: number) {
    return this.shop.total(count);
  }
}
`,
  "src/main.ts": `import { Module } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import { ShopController } from "./shop/shop.controller";
import { ShopService } from "./shop/shop.service";

@Module({ controllers: [ShopController], providers: [ShopService] })
class AppModule {}

async function bootstrap() {
  const app = await NestFactory.create(AppModule);
  await app.listen(Number(process.env.PORT), String(process.env.HOST));
}
void bootstrap();
`,
};

const ask = ({ url }) =>
  Promise.all(["2", "0"].map((count) => fetch(`${url}/${count}`).then(async (one) => [one.status, await one.json()])));

test("Nest builds and serves, and its main.ts is hooked", async () => {
  const app = toolchain(PACKAGES, FILES);
  const observe = async () => {
    const { result, log } = await withServer(app, "npm start", ask);
    const built = Object.entries(app.snapshot("dist")).filter(([name]) => !name.startsWith(".codemod-kit"));
    return { log, result: { answers: result, declarations: built.filter(([name]) => name.endsWith(".d.ts")) } };
  };
  const { answers, declarations } = await expectHarmless(app, observe, {
    classes: [...CART_TRACE.classes, "← ShopController.total = 8", "nothing to buy"],
    functions: CART_TRACE.functions,
    warns: /hooks in src\/main\.ts/,
  });
  expect(answers).toMatchObject([
    [200, 8],
    [404, { message: "nothing to buy" }],
  ]);
  expect(declarations).toHaveLength(4);
});

test("a Nest build that is deployed without .codemod-kit runs, untraced, with one warning", async () => {
  const app = toolchain(PACKAGES, FILES);
  app.codemod(["trace", "src"]);
  succeed(app, "npm run build");
  const deployed = toolchain(PACKAGES, { "package.json": FILES["package.json"] });
  succeed(app, `cp -r dist "${deployed.root}" && rm -r .codemod-kit`);
  const { result, log } = await withServer(deployed, "npm run start:prod", ask);
  expect(result[0]).toEqual([200, 8]);
  expect(log.match(/codemod-kit: no trace.*/g)).toEqual([expect.stringContaining(".codemod-kit")]);
});

test("record follows a request through `nest start`, at the positions of the source", async () => {
  const app = toolchain(PACKAGES, FILES);
  await withServer(app, `exec node "${app.cli}" record --out out -- npm start`, (server) =>
    ask(server).then(server.interrupt),
  );
  expect(app.codemod(["view", "out", "--raised"]).stdout).toMatch(
    /ShopController\.total\(0\) ✗ .*\n +ShopService\.total\(0\) ✗ rejected NotFoundException: nothing to buy/,
  );
  expect(app.codemod(["view", "out", "--format", "summary"]).stdout).toContain("src/shop/cart.ts:6:3");
});
