import { describe, expect, test } from "vitest";
import { projectWithKit, runVitest } from "../support/consumer.js";
import { nodes } from "../support/project.js";

const config = (settings = {}) => `import { trace } from "codemod-kit/vite";
export default { plugins: [trace()], test: ${JSON.stringify(settings)} };`;
const SETUP = { setupFiles: ["codemod-kit/vitest/setup"] };

const JOB = `export class Job {
  run(name: string) { return this.#step(name); }
  #step(name: string) { if (name === "bad") throw new RangeError("no"); return name; }
  async wait(time: number) { await new Promise((resolve) => setTimeout(resolve, time)); }
  loop(count: number) { for (let index = 0; index < count; index++) this.tick(index); }
  tick(index: number) {}
}`;
const IMPORTS = `import { afterEach, beforeAll, beforeEach, describe, expect, test, vi } from "vitest";
import { Job } from "./job.js";
const job = new Job();
const sleep = (time) => new Promise((resolve) => setTimeout(resolve, time));`;

const RECORDS = `${IMPORTS}
import { EventEmitter } from "node:events";
import { wrapTrace } from "codemod-kit/runtime";
import { recordTrace } from "codemod-kit/vitest";

test.concurrent.for([0, 1, 2, 3, 4, 5, 6, 7])("concurrent %i", async (index, { expect }) => {
  if (index % 2) await sleep(index);
  if (index === 4) return void (await sleep(3));
  const recording = recordTrace();
  for (let round = 0; round < 3; round++) {
    job.run("job " + index);
    await new Promise((resolve) => setTimeout(() => resolve(wrapTrace([]).push(index)), 8 - index));
  }
  expect(recording).toHaveTraced("Job.#step", { args: ["job " + index], times: 3 });
  expect(recording).toHaveTraced("Array.push", { args: [index], times: 3 });
  expect(recording.events).toHaveLength(18);
});

describe("one at a time", () => {
  let first, release, timer, refusal;
  const server = new EventEmitter();
  beforeAll(() => {
    timer = setInterval(() => server.emit("request"), 1);
    try { recordTrace(); } catch (error) { refusal = error.message; }
    return () => clearInterval(timer);
  });
  test("leaves work behind", () => {
    first = recordTrace();
    new Promise((resolve) => { release = resolve; }).then(() => job.run("late"));
  });
  test("gets the work of a shared server, and not that of an earlier test", async () => {
    const recording = recordTrace();
    release();
    await new Promise((resolve) => server.once("request", () => resolve(job.run("served"))));
    expect(String(recording)).toBe('Job.run("served") → "served"\\n  Job.#step("served") → "served"');
    expect(first.events).toEqual([]);
    expect(refusal).toBe("recordTrace() must be called in a test, a beforeEach hook or a fixture");
  });
});

describe.concurrent("set up apart", () => {
  beforeEach(({ task }) => { task.early = recordTrace(); });
  const recorded = test.extend({ recording: async ({}, use) => use(recordTrace()) });
  recorded.for(["a", "b"])("fixture %s", async (name, { recording, task }) => {
    await sleep(2);
    expect(() => job.run("bad")).toThrow();
    expect(recording).toHaveTraced("Job.run", { raised: RangeError, times: 1 });
    expect(task.early.events).toEqual(recording.events);
  });
});`;

const passes = ({ status, output, results }, count) => {
  expect(status, output).toBe(0);
  expect(Object.values(results)).toEqual(Array(count).fill("passed"));
  expect(output).not.toMatch(/Job\.|Array\.push|Warning/);
};

describe.each(nodes)("%s", (node) => {
  test.each(["forks", "threads", "vmThreads", "vmForks"])("tests record apart and in silence in %s", (pool) => {
    const app = projectWithKit({ "vitest.config.js": config({ pool }), "job.ts": JOB, "a.test.ts": RECORDS });
    passes(runVitest(app, [], node), 12);
  });
});

test("without isolation, the set-up file keeps the tests of every file apart", () => {
  const files = { "job.ts": JOB, "a.test.ts": RECORDS, "b.test.ts": RECORDS };
  const app = projectWithKit({ ...files, "vitest.config.js": config({ isolate: false, maxWorkers: 1, ...SETUP }) });
  passes(runVitest(app), 12);
  app.write({ "vitest.config.js": config({ isolate: false, maxWorkers: 1 }) });
  expect(runVitest(app).output).toContain('with isolate: false add "codemod-kit/vitest/setup" to setupFiles');
});

test("records classes that the command has traced, with no plugin", () => {
  const app = projectWithKit({ "job.ts": JOB, "a.test.ts": RECORDS });
  expect(app.codemod(["trace", "job.ts"]).status).toBe(0);
  passes(runVitest(app), 12);
});

test("the projects of one config take on its plugin", () => {
  const projects = [{ extends: true, test: { name: "shop", root: "shop" } }];
  const files = { "shop/job.ts": JOB, "shop/a.test.ts": RECORDS };
  passes(runVitest(projectWithKit({ ...files, "vitest.config.js": config({ ...SETUP, projects }) })), 12);
});

test("the plugin works with a DOM, mocks, hoisted classes, CommonJS and fake timers", () => {
  const app = projectWithKit({
    "vitest.config.js": config({ environment: "happy-dom", ...SETUP }),
    "job.ts": JOB,
    "old.cjs": '"use strict"\nexports.Old = class Old { strict() { return (function () { return !this; })(); } };',
    "a.test.ts": `${IMPORTS}
      import { recordTrace } from "codemod-kit/vitest";
      import { Old } from "./old.cjs";
      const hoisted = vi.hoisted(() => new (class Early { one() { return 1; } })().one());
      vi.mock("./job.js", () => ({ Job: class Fake { run(node) { return hoisted; } } }));
      test("all", () => {
        vi.useFakeTimers();
        const recording = recordTrace();
        job.run(document.body);
        new Old().strict();
        expect(recording).toHaveTraced("Fake.run", { args: [document.body], returned: 1 });
        expect(recording).toHaveTraced("Old.strict", { returned: true });
      });`,
  });
  passes(runVitest(app), 1);
});

test("with the set-up file, failing tests print their calls and the others print none", () => {
  const app = projectWithKit({
    "vitest.config.js": config({ ...SETUP, execArgv: ["--max-old-space-size=64"] }),
    "job.ts": JOB,
    "a.test.ts": `${IMPORTS}
      import { recordTrace } from "codemod-kit/vitest";
      job.run("unseen at import");
      afterEach(() => { job.run("unseen afterwards"); });
      test("passes", () => { job.run("unseen"); });
      test.fails("is meant to fail", () => { job.run("unseen"); expect(1).toBe(2); });
      let attempts = 0;
      test("passes at last", { retry: 1 }, () => { job.run("unseen"); expect(attempts++).toBe(1); });
      test("throws", () => { job.run("good"); job.run("bad"); });
      test.concurrent.each(["left", "right"])("%s", async (name) => { await sleep(2); expect(job.run(name) && 1).toBe(2); });
      test("hangs", { timeout: 20 }, () => job.wait(5000));
      test("is long", { timeout: 100_000 }, () => { job.loop(1_000_000); throw new Error("long"); });
      test("has a tree already", () => { const recording = recordTrace(); job.tick(1); expect(recording).toHaveTraced("Job.run"); });
      test("makes no calls", () => { throw new Error("plain"); });`,
  });
  const { output, failures } = runVitest(app);
  const calls = (name) => /Calls that led to the failure:\n(.*?)\n\n/s.exec(failures[name])?.[1];
  expect(output).not.toMatch(/\("unseen[^\n]*→/);
  expect(calls("throws")).toBe(`  Job.run("good") → "good"
    Job.#step("good") → "good"
  Job.run("bad") ✗ RangeError: no
    Job.#step("bad") ✗ RangeError: no`);
  expect(output).toContain(`job.ts:3:${JOB.split("\n")[2].indexOf("new RangeError") + 1}`);
  for (const name of ["left", "right"]) {
    expect(calls(name)).toBe(`  Job.run("${name}") → "${name}"\n    Job.#step("${name}") → "${name}"`);
    expect(output).toContain(calls(name));
  }
  expect(output).toContain("Calls that led to the failure:\n  Job.wait(5000) … still running\n");
  const ticks = Array.from({ length: 50 }, (_, index) => `    Job.tick(${999_950 + index})`);
  expect(calls("is long")).toBe(["  … 999,950 earlier calls", "  Job.loop(1000000)", ...ticks].join("\n"));
  expect(failures["has a tree already"]).toContain("Recorded calls:\n  Job.tick(1)\n");
  expect([calls("has a tree already"), calls("makes no calls")]).toEqual([undefined, undefined]);
});
