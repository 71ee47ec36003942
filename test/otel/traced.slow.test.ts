import { expect, test } from "vitest";
import { project } from "../support/project.js";
import { installTarball } from "../support/tarball.js";

test("from the tarball, concurrent traced requests each get their own trace", () => {
  const app = project({
    "package.json": '{ "type": "module" }',
    "shop.js": `export class Api {
  async get(id) {
    await new Promise((done) => setTimeout(done, 10 - id));
    return new Db().read(id);
  }
}
class Db {
  read(id) {
    return id;
  }
}
`,
    "main.js": `import { context, trace } from "@opentelemetry/api";
import { AsyncLocalStorageContextManager } from "@opentelemetry/context-async-hooks";
import { BasicTracerProvider, InMemorySpanExporter, SimpleSpanProcessor } from "@opentelemetry/sdk-trace-base";
import { recordSpans } from "codemod-kit/otel";
import { Api } from "./shop.js";

const exporter = new InMemorySpanExporter();
context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());
trace.setGlobalTracerProvider(new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }));
recordSpans({ values: true });

const request = (id) => trace.getTracer("app").startActiveSpan("request " + id, (span) => new Api().get(id).finally(() => span.end()));
await Promise.all([request(1), request(2)]);

const spans = exporter.getFinishedSpans();
const parentOf = (span) => spans.find((other) => other.spanContext().spanId === span.parentSpanContext?.spanId);
const pathOf = (span) => (span ? [...pathOf(parentOf(span)), span.name] : []);
const reads = spans.filter(({ name }) => name === "Db.read");
console.log(JSON.stringify(Object.fromEntries(reads.map((span) => [pathOf(span).join(" > "), span.attributes]))));
`,
  });
  installTarball(app, ["@opentelemetry/api", "@opentelemetry/context-async-hooks", "@opentelemetry/sdk-trace-base"]);
  expect(app.codemod(["trace", "shop.js"]).status).toBe(0);
  const { stdout, stderr } = app.node(["main.js"]);
  const attributes = (id) => ({
    "code.function.name": "Db.read",
    "code.file.path": "shop.js",
    "code.line.number": 8,
    "code.column.number": 3,
    "codemod.arguments": [id],
    "codemod.result": id,
  });
  expect(stderr).toBe("");
  expect(JSON.parse(stdout)).toEqual({
    "request 1 > Api.get > Db.read": attributes("1"),
    "request 2 > Api.get > Db.read": attributes("2"),
  });
});
