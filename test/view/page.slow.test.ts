import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { project } from "../support/project.js";
import { writeBigTrace } from "./big-trace.js";
import { browserPath, launchBrowser } from "./browser.js";
import { CART_SOURCE, hostile, recursion, shop, sourceLine, suite, traceOf } from "./traces.js";

const skips = !browserPath && process.env.CODEMOD_TEST_REQUIRE_BROWSER !== "1";
if (skips) process.stderr.write("Skipped the browser tests: no Chromium is on PATH or in CODEMOD_TEST_BROWSER.\n");

describe.skipIf(skips)("the page in Chromium", () => {
  let browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());

  /** Opens the page of a trace. The test fails if the page logs, throws, shows a dialog or loads anything. */
  async function open(trace, { files = {}, flags = [], ...options } = {}) {
    const { codemod, path, write } = project(files);
    if (typeof trace === "function") trace(path("t.ndjson"));
    else write({ "t.ndjson": trace });
    expect(codemod(["view", "t.ndjson", "--out", "t.html", ...flags]).status).toBe(0);
    const url = pathToFileURL(path("t.html")).href;
    const page = await browser.newPage({ viewport: { width: 1200, height: 800 }, offline: true, ...options });
    const faults = [];
    for (const name of ["pageerror", "console", "dialog"]) page.on(name, (fault) => faults.push(`${name}: ${fault}`));
    page.on("request", (request) => request.url().startsWith(url) || faults.push(request.url()));
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);
    await page.waitForSelector(".row, .tree .empty");
    const texts = (selector) => page.locator(selector).allTextContents();
    const painted = () =>
      page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
    return {
      page,
      texts,
      rows: () => texts(".row .call"),
      selected: async () => (await texts('.row[aria-selected="true"] .call'))[0],
      timeOnScreen: async () => (await texts(".bar output"))[0],
      async press(...keys) {
        for (const key of keys) await page.keyboard.press(key);
      },
      /** The colour of the chart at a share of its width, in a row. */
      async colourAt(share, row) {
        await painted();
        return page.locator(".chart canvas").evaluate(
          (canvas, [x, y]) => {
            // Reading the page's own canvas twice would make Chromium log advice.
            const pen = new OffscreenCanvas(1, 1).getContext("2d");
            pen.drawImage(canvas, -Math.round(canvas.width * x), -y);
            return `#${[...pen.getImageData(0, 0, 1, 1).data.slice(0, 3)].map((part) => part.toString(16).padStart(2, "0")).join("")}`;
          },
          [share, 23 + row * 18],
        );
      },
    };
  }

  test("shows the tree, and the arguments, result and source position of a call", async () => {
    const { page, rows, texts, selected } = await open(traceOf(shop));
    expect(await texts(".counts span")).toEqual(["8 calls", "2 raised"]);
    expect(await rows()).toEqual([
      "new Cart()",
      'Cart.add("tea", 2) → 2',
      'Stock.take("tea") → true',
      "Cart.total() → 0",
      "set Cart.size = 2",
      'Cart.add("jam", 99) ✗ RangeError: too many',
      "Cart.total() → 8",
      'Stock.take("jam") ✗ RangeError: too many',
    ]);
    await page.click("#call-3");
    await page.click('.details button:has-text("Cart.add")');
    expect(await selected()).toBe('Cart.add("tea", 2) → 2');
    expect(await texts(".details :is(h2, .source, dd, h3, pre)")).toEqual([
      ...["Cart.add", "src/cart.ts:7:3", "10.0ms", "4.0ms", "2.0ms", "#1"],
      ...["Arguments", '"tea"', "2", "Result", "2"],
    ]);
    await page.waitForURL(/#1$/);
    await page.reload();
    await expect.poll(selected).toBe('Cart.add("tea", 2) → 2');
  });

  test("works from the keyboard alone", async () => {
    const { page, press, rows, selected, timeOnScreen, texts } = await open(traceOf(shop));
    await press("ArrowDown", "ArrowDown", "ArrowLeft");
    expect(await rows()).toHaveLength(5);
    await press("ArrowRight", "ArrowRight");
    expect(await selected()).toBe('Stock.take("tea") → true');
    await press("f");
    expect(await timeOnScreen()).toBe("7.2ms");
    await press("w");
    expect(await timeOnScreen()).toBe("3.6ms");
    await press("0", "e");
    expect([await timeOnScreen(), await selected()]).toEqual(["25.1ms", 'Cart.add("jam", 99) ✗ RangeError: too many']);

    await press("/");
    await page.keyboard.type("STOCK tea");
    expect(await rows()).toEqual(['Cart.add("tea", 2) → 2', 'Stock.take("tea") → true']);
    await press("Enter");
    expect([await selected(), ...(await texts(".search output"))]).toEqual(['Stock.take("tea") → true', "1 of 1"]);
    await press("Escape", "End");
    expect([(await rows()).length, await selected()]).toEqual([8, 'Stock.take("jam") ✗ RangeError: too many']);
    await press("?");
    expect(await page.isVisible("dialog")).toBe(true);
    await press("Escape");
    expect(await page.isVisible("dialog")).toBe(false);
  });

  test("the timeline selects, zooms and moves with the mouse", async () => {
    const { page, selected, timeOnScreen, texts, colourAt } = await open(traceOf(shop));
    const { y } = await page.locator(".chart canvas").boundingBox();
    expect(await colourAt(0.9, 1)).toBe("#ff7d85");
    await page.mouse.move(1080, y + 48);
    expect(await texts(".tooltip")).toEqual(['3.0msStock.take("jam") ✗ RangeError: too many']);
    await page.mouse.click(1080, y + 48);
    expect(await selected()).toBe('Stock.take("jam") ✗ RangeError: too many');
    await page.mouse.wheel(0, -400);
    await expect.poll(timeOnScreen).toBe("7.5ms");
    expect(await colourAt(0.9, 1)).toBe("#ff7d85");
    await page.mouse.move(100, y + 150);
    await page.mouse.down();
    await page.mouse.move(1100, y + 150, { steps: 3 });
    await page.mouse.up();
    await page.mouse.click(100, y + 30);
    expect(await selected()).toBe('Cart.add("tea", 2) → 2');
  });

  test("skips idle time when that is most of the trace", async () => {
    const { page, timeOnScreen } = await open(
      traceOf([0, 60_000].map((start) => ({ name: "A.a", at: [start, start + 5] }))),
    );
    expect(await timeOnScreen()).toBe("10.1ms");
    await page.click("text=Skip idle");
    expect(await timeOnScreen()).toBe("60.13s");
  });

  test("follows the system's theme, and switches", async () => {
    const { page, press, colourAt } = await open(traceOf(shop), { colorScheme: "dark" });
    const colours = async () => [
      await page.evaluate(() => getComputedStyle(document.body).backgroundColor),
      await colourAt(0.9, 1),
    ];
    expect(await colours()).toEqual(["rgb(18, 21, 26)", "#b02f3a"]);
    await press("t");
    expect(await colours()).toEqual(["rgb(255, 255, 255)", "#ff7d85"]);
  });

  test("the table of members sorts, and leads to their calls", async () => {
    const { page, rows, texts } = await open(traceOf(shop));
    await page.click("nav >> text=Members");
    await page.click(".members >> text=Total");
    expect(await texts("tbody tr:first-child td")).toEqual(["Cart.addsrc/cart.ts:7:3", "2", "1", "15.0ms", "5.5ms"]);
    await page.click(".members >> text=Stock.take");
    await page.click("text=Failed");
    expect(await rows()).toEqual([
      'Cart.add("jam", 99) ✗ RangeError: too many',
      'Stock.take("jam") ✗ RangeError: too many',
    ]);
  });

  test("groups by test, and opens where the first one failed", async () => {
    const { page, press, rows, selected, texts } = await open(traceOf(suite));
    expect(await texts(".counts > *")).toEqual(["4 tests", "2 failed", "5 calls", "1 with lines", "1 raised"]);
    expect(await rows()).toEqual([
      "✓cart > prices",
      "✗cart > adds up  AssertionError: expected 6 to be 10",
      ...["total([2, 3]) → 6", "price(2) → 4", "price(3) → 6"],
      "✗store > saves  RangeError: too many",
      "Store.save() ✗ rejected RangeError: too many",
      "–store > loads  skipped",
    ]);
    expect(await selected()).toBe("total([2, 3]) → 6");
    await page.click(".failure");
    expect(await texts(".details :is(h3, pre, .call)")).toEqual([
      ...["Error", "AssertionError: expected 6 to be 10", "Expected", "10", "Got", "6"],
      ...["Calls that led to it", "total([2, 3]) → 6", "price(3) → 6"],
    ]);
    await press("e");
    expect(await texts(".failure .reason, .details :is(h3, dd)")).toEqual([
      ...[
        "↓ the error is thrown in this call",
        "5.0ms",
        "5.0ms",
        "1.0ms",
        "31.0ms",
        "#1",
        "Rejected with",
        "Called from",
      ],
    ]);
    await page.click("header >> text=/^Failed$/");
    expect(await texts(".row .test-name")).toEqual(["cart > adds up", "store > saves"]);
  });

  test("shows the source, marks the lines that ran with their values, and steps through them", async () => {
    const { page, press, selected, texts } = await open(traceOf(suite) + sourceLine(), {
      files: { "src/cart.js": CART_SOURCE },
    });
    expect(await texts(".line.head code, .code .warning")).toEqual(["export function total(items) {"]);
    expect(await texts(".line.ran .gutter")).toEqual(["1", "2", "3", "5", "7"]);
    expect(await texts(".line.ran .values")).toEqual(["items = [2, 3]", "sum = 0", "item = 3", "sum = 6", "→ 6"]);
    const now = () => texts(".toolbar output, .line[aria-current] :is(code, .values), .state > *");
    await press("j", "j", "j", "j");
    const fourth = [
      "4 of 7",
      "    sum = price(item);",
      "sum = 4",
      "items = [2, 3]",
      "sum = 4",
      "item = 2",
      "price(2) → 4",
    ];
    expect(await now()).toEqual(fourth);
    await page.click(".state >> text=price");
    expect(await selected()).toBe("price(2) → 4");
    expect(await texts(".line.head code, .line.ran")).toEqual(["const price = (item) => item * 2;"]);
    await press("l");
    expect(await now()).toEqual(fourth);
    await page.click(".line[aria-current]");
    expect((await now()).slice(0, 3)).toEqual(["6 of 7", "    sum = price(item);", "sum = 6"]);
    await page.click(".toolbar >> text=Back");
    await press("k", "k");
    expect(await texts(".line.ran .values")).toEqual(["items = [2, 3]", "sum = 0", "item = 2", "", ""]);
  });

  test("source stays text, and the page says that its file has changed", async () => {
    const { page, texts } = await open(traceOf(suite) + sourceLine(`total(${hostile[0]})`), {
      files: { "src/cart.js": CART_SOURCE },
    });
    expect(await texts(".code .warning, .line.head code")).toEqual([
      "This file has changed since. This is the text that ran.",
      `total(${hostile[0]})`,
    ]);
    expect(await page.locator("img").count()).toBe(0);
  });

  test("traced text stays text", async () => {
    const [text] = hostile;
    const call = { name: "x.y", class: text, member: text, file: text, label: text, at: [0, 1], args: hostile };
    const { page, press, texts } = await open(
      traceOf([{ ...call, error: { $error: text, message: text, [text]: [text] } }]),
    );
    await press("ArrowDown");
    await page.click("nav >> text=Members");
    expect(await texts(".details h2")).toEqual([`${text}.${text}`]);
    expect((await texts(".details pre")).slice(0, -1).map((shown) => JSON.parse(shown))).toEqual(hostile);
    expect(await page.locator("img").count()).toBe(0);
  });

  test("shows warnings, also with no calls", async () => {
    const { press, texts } = await open("");
    await press("ArrowDown", "ArrowLeft", "*", "e", "f", "w", "n");
    expect(await texts(".warning, .tree")).toEqual(["t.ndjson is empty: no traced code ran.", "No calls."]);
  });

  test("reaches the bottom of a deep recursion", async () => {
    const { page, press, selected, texts } = await open(traceOf(recursion(10_000, "bottom")));
    await press("ArrowDown", "*", "End");
    expect(await selected()).toBe('Walk.down() → "bottom"');
    expect((await page.locator("#call-9999 .name").boundingBox()).x).toBeLessThan(600);
    expect(await texts(".details section > p")).toEqual(["… 9,949 more callers"]);
  });

  test("finds one call among 100,000, with only a screenful of rows", async () => {
    const { page, press, rows, selected, texts } = await open((path) => writeBigTrace(path, 10_000));
    expect(await texts(".counts span")).toEqual(["100,000 calls", "10 raised"]);
    await press("End");
    expect(await selected()).toBe('Api.handle("/orders/9999") ✗ RangeError: too many');
    expect((await rows()).length).toBeLessThan(30);
    await page.fill("input", "cart.total:7654");
    expect(await texts(".row .name")).toEqual(["Api.handle", "Cart.total", "Cache.get"]);
  });
});
