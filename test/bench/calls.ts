import { rmSync } from "node:fs";
import { createRequire } from "node:module";
import { repository } from "../support/project.js";
import { median, RUNS, row } from "./measure.js";

const CLASS =
  "class Counter { total = 0; add(n) { return (this.total = (this.total + n) & 0xffff); } }\nexports.Counter = Counter;\n";

/** The clock stops at exit, so that output which is still on its way counts. */
const driver = (setUp, file, calls) => `${setUp}
const counter = new (require("./${file}").Counter)();
const run = (count) => { for (let i = 0; i < count; i++) counter.add(i); };
for (let round = 0; round < 10; round++) run(${calls / 100});
setTimeout(() => {
  const began = process.hrtime.bigint();
  run(${calls});
  process.on("exit", () => require("node:fs").writeSync(1, JSON.stringify({
    ns: Number(process.hrtime.bigint() - began) / ${calls}, seen: globalThis.seen, total: counter.total,
  })));
}, 200);`;

const KEEP =
  "const ring = new Array(1024); globalThis.seen = 0; const keep = (event) => { ring[seen++ & 1023] = event; };";

/** An event has its time and a return its duration, so the peer's subscriber reads the clock at both ends too. */
const PEER_SUBSCRIBER = `const { performance } = require("node:perf_hooks");
  const channel = require("node:diagnostics_channel").tracingChannel("orchestrion:counter:add");
  channel.start.bindStore(new (require("node:async_hooks").AsyncLocalStorage)());
  channel.subscribe({
    start(call) { call.time = performance.now(); keep(call); },
    end(call) { call.duration = performance.now() - call.time; keep(call); },
  });
  globalThis.channel = channel;`;

const CASES = {
  plain: { setUp: "", file: "plain.cjs", calls: 1e8 },
  off: { setUp: "", file: "traced.cjs", calls: 1e8, env: { CODEMOD_TRACE: "off" } },
  peerOff: { setUp: "", file: "orchestrion.cjs", calls: 1e7 },
  memory: {
    setUp: `${KEEP} require(${JSON.stringify(`${repository}dist/runtime.js`)}).subscribe(keep);`,
    file: "traced.cjs",
    calls: 1e7,
  },
  peerMemory: { setUp: `${KEEP} ${PEER_SUBSCRIBER}`, file: "orchestrion.cjs", calls: 1e7 },
  file: { setUp: "", file: "traced.cjs", calls: 3e5, env: { CODEMOD_TRACE_FILE: "calls.out" } },
  peerFile: {
    setUp: 'require("njstrace").inject({ formatter: { stdout: "calls.out" } });',
    file: "plain.js",
    calls: 3e5,
  },
};

/** Nanoseconds for one call of a tiny method, beside Orchestrion and njstrace. */
export function benchCalls(project) {
  const { create } = createRequire(project.path("a.js"))("@apm-js-collab/code-transformer");
  const module = { name: "counter", versionRange: "*", filePath: "a.js" };
  const query = {
    channelName: "add",
    module,
    functionQuery: { className: "Counter", methodName: "add", kind: "Sync" },
  };
  const { code } = create([query]).getTransformer("counter", "1.0.0", "a.js").transform(CLASS, "cjs");
  project.write({ "plain.cjs": CLASS, "plain.js": CLASS, "traced.cjs": CLASS, "orchestrion.cjs": code });
  project.codemod(["trace", "traced.cjs"]);

  const once = (name, { setUp, file, calls, env }) => {
    rmSync(project.path("calls.out"), { force: true });
    project.write({ "driver.cjs": driver(setUp, file, calls) });
    const { stdout, stderr } = project.node(["driver.cjs"], { env });
    const { ns, seen } = JSON.parse(stdout || "{}");
    const recorded = /file/i.test(name) ? project.read("calls.out").split("\n").length : (seen ?? 2 * calls);
    if (!(ns > 0 && recorded >= 2 * calls)) throw new Error(`${name} did not do its work:\n${stderr}`);
    return ns;
  };
  const rounds = Array.from({ length: RUNS }, () => Object.entries(CASES).map(([name, one]) => once(name, one)));
  const ns = Object.fromEntries(
    Object.keys(CASES).map((name, index) => [name, median(rounds.map((round) => round[index]))]),
  );
  const shown = (value) => `${value < 20 ? value.toFixed(1) : Math.round(value)} ns`;
  const compare = (work, ours, peer, theirs, needed) =>
    row(work, shown(ours), peer, shown(theirs), theirs / ours, needed);
  return [
    compare("A traced call, switched off", ns.off, "Orchestrion, no subscriber", ns.peerOff, 8),
    compare("The same", ns.off, "A plain call", ns.plain),
    compare(
      "A traced call, recorded in memory",
      ns.memory,
      "Orchestrion with async context and a clock",
      ns.peerMemory,
      1,
    ),
    compare("A traced call, written to a file", ns.file, "njstrace", ns.peerFile, 5),
  ];
}
