import { context, SpanStatusCode, trace } from "@opentelemetry/api";
import { AsyncLocalStorageContextManager } from "@opentelemetry/context-async-hooks";
import { BasicTracerProvider, InMemorySpanExporter, SimpleSpanProcessor } from "@opentelemetry/sdk-trace-base";
import { beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { recordSpans } from "../../src/otel/index.js";
import { wrapTrace } from "../../src/runtime/index.js";

const exporter = new InMemorySpanExporter();
context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());
trace.setGlobalTracerProvider(new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }));
beforeEach(() => exporter.reset());

function within(name, work) {
  return trace.getTracer("app").startActiveSpan(name, (span) => {
    work();
    span.end();
  });
}

function record(options = undefined) {
  const stop = recordSpans(options);
  onTestFinished(stop);
  return stop;
}

const spans = () => exporter.getFinishedSpans();

/** Each span as the names from its root down to it. */
function paths() {
  const pathOf = (span) => {
    const parent = spans().find((other) => other.spanContext().spanId === span.parentSpanContext?.spanId);
    return parent ? `${pathOf(parent)} > ${span.name}` : span.name;
  };
  return spans().map(pathOf);
}

class Stock {
  left = 5;
  take(count) {
    if (count > this.left) throw new RangeError("too many");
    return count;
  }
}

class Cart {
  run(work) {
    return work();
  }
}

const traced = (object, events = ["call", "return", "raise"]) => wrapTrace(object, { events, label: "shop" });

test("calls become spans under the active span, and under each other", () => {
  record();
  within("request", () => traced(new Cart()).run(() => traced(new Stock()).take(2)));
  expect(paths()).toEqual(["request > Cart.run > Stock.take", "request > Cart.run", "request"]);
  expect(new Set(spans().map((span) => span.spanContext().traceId)).size).toBe(1);
  expect(spans()[0].attributes).toEqual({ "code.function.name": "Stock.take", "codemod.label": "shop" });
  expect(spans()[0].instrumentationScope.name).toBe("codemod-kit");
  expect(Math.abs(spans()[0].startTime[0] - Date.now() / 1000)).toBeLessThan(60);
});

test("a span that the method starts itself is the parent of the calls inside it", () => {
  record();
  within("request", () => traced(new Cart()).run(() => within("query", () => traced(new Stock()).take(2))));
  expect(paths()[0]).toBe("request > query > Stock.take");
});

test("a call that starts after its caller ended is still under it", async () => {
  record();
  await traced(new Cart()).run(() => ({ later: Promise.resolve().then(() => traced(new Stock()).take(1)) })).later;
  expect(paths()).toEqual(["Cart.run", "Cart.run > Stock.take"]);
});

test("a raise sets the status and records the exception", () => {
  record();
  expect(() => traced(new Stock()).take(9)).toThrow("too many");
  const [{ status, attributes, events }] = spans();
  expect(status).toEqual({ code: SpanStatusCode.ERROR, message: "too many" });
  expect(attributes["error.type"]).toBe("RangeError");
  expect(events.map((event) => event.attributes)).toEqual([
    { "exception.type": "RangeError", "exception.message": "too many" },
  ]);
});

test("values are sent only when asked for, and secrets not even then", () => {
  const run = () => {
    traced(new Stock()).take(2, { password: "hunter2" });
    const reject = () => {
      throw { card: 1234 };
    };
    expect(() => traced(new Cart()).run(reject)).toThrow();
  };
  const stop = record();
  run();
  stop();
  record({ values: true });
  run();
  expect(
    spans().map(
      ({ attributes, status }) => status.message ?? [attributes["codemod.arguments"], attributes["codemod.result"]],
    ),
  ).toEqual([
    [undefined, undefined],
    "A value that is not an Error",
    [["2", "{ password: [hidden] }"], "2"],
    "{ card: 1234 }",
  ]);
});

test("a field event is an event on the span around it", () => {
  record({ values: true, tracer: trace.getTracer("mine") });
  traced(new Cart()).run(() => {
    traced(new Stock(), ["set"]).left = 4;
  });
  expect(spans()).toMatchObject([
    {
      instrumentationScope: { name: "mine" },
      events: [{ name: "set Stock.left", attributes: { "codemod.value": "4" } }],
    },
  ]);
});

test.each([[["call"]], [["return"]], [["call", "raise"]]])("with the events %j, a call is one span", (events) => {
  record();
  traced(new Stock(), events).take(1);
  expect(paths()).toEqual(["Stock.take"]);
});

test("stopping ends the spans that are open, and makes no more", () => {
  const stop = record();
  wrapTrace(new Cart(), { hook: () => {}, events: ["call", "return"] }).run(stop);
  expect(spans()).toMatchObject([{ name: "Cart.run", attributes: { "codemod.unfinished": true } }]);
});

test("a span lasts until its promise settles, and fails with it", async () => {
  const stop = record({ values: true });
  const cart = traced(new Cart());
  const pending = cart.run(() => Promise.resolve().then(() => traced(new Stock()).take(1)));
  expect(spans()).toEqual([]);
  await pending;
  await cart.run(() => Promise.reject(new RangeError("disk full"))).catch(() => {});
  cart.run(() => new Promise(() => {}));
  stop();
  expect(spans().slice(1)).toMatchObject([
    { attributes: { "codemod.result": "1" } },
    { attributes: { "error.type": "RangeError" }, status: { code: SpanStatusCode.ERROR, message: "disk full" } },
    { attributes: { "codemod.unfinished": true } },
  ]);
});

test("after the machine has slept, spans start by the SDK's clock", () => {
  record();
  const wallClock = Date.now;
  const sleep = () => vi.spyOn(Date, "now").mockImplementation(() => wallClock() + 3_600_000);
  onTestFinished(() => vi.restoreAllMocks());
  traced(new Cart()).run(sleep);
  within("request", () => traced(new Stock()).take(1));
  const [asleep, ours, theirs] = spans();
  expect(Math.abs(ours.startTime[0] - theirs.startTime[0])).toBeLessThan(600);
  expect(asleep.duration[0]).toBeLessThan(600);
});
