import { createProject } from "../support/project.js";
import { median } from "./measure.js";

const RUNS = 11;

const TIMED = (work) => `const start = performance.now();\n${work}\nconsole.log(performance.now() - start);\n`;

// Processor time counts the helper threads too, and leaves out whatever else the machine is doing.
const CPU_TIMED = (work) =>
  `const start = process.cpuUsage();\n${work}\nconst used = process.cpuUsage(start);\nconsole.log(used.user + used.system);\n`;

const THROWS = 1000;
const CATCH = `function fail(id) { const order = { id, items: Array(100).fill(id) }; throw new Error("no " + order.id); }
function attempt(id) { try { fail(id); } catch {} }
`;

const programs = {
  // Time since the process began, at the first statement.
  "start.cjs": "console.log(performance.now());\n",
  "cpu.cjs": CPU_TIMED(`const fib = (n) => (n < 2 ? n : fib(n - 1) + fib(n - 2));
class Point { constructor(x) { this.x = x; } plus(other) { return new Point((this.x + other.x) % 1009); } }
const seen = new Map();
let point = new Point(fib(36));
for (let i = 0; i < 1e7; i++) { point = point.plus(new Point(i)); seen.set(point.x, i); }
Array.from({ length: 3e5 }, (_, i) => String((i * 7919) % 100003)).sort();`),
  "await.mjs": TIMED("const next = async (n) => n + 1;\nfor (let n = 0; n < 1e6; ) n = await next(n);"),
  "throw.cjs": CATCH + TIMED(`for (let id = 0; id < ${THROWS}; id++) attempt(id);`),
  // The first quarter is left out: in it, the heaps of three threads grow to their working size.
  "memory.cjs": `${CATCH}let throws = 0;
function after(share) {
  for (const end = performance.now() + process.argv[2] * 1000 * share; performance.now() < end; ) attempt(throws++);
  gc();
  return process.memoryUsage();
}
const [early, late] = [after(0.25), after(0.75)];
console.log(JSON.stringify({ throws, heap: late.heapUsed - early.heapUsed, rss: late.rss - early.rss, end: late.rss }));
`,
};

/** What the default hooks cost once armed. Each figure is the median over pairs of a plain and a hooked run. */
export async function benchHooks({ memorySeconds = 60 } = {}) {
  const names = Object.keys(programs);
  const copies = names.flatMap((name) => ["plain", "hooked"].map((folder) => [`${folder}/${name}`, programs[name]]));
  const app = createProject({ "package.json": "{}", ...Object.fromEntries(copies) });
  const output = ({ status, stdout, stderr }) => {
    if (status !== 0 || stderr) throw new Error(`A benchmark of the hooks failed:\n${stderr}`);
    return stdout;
  };
  const compare = (name) => {
    const time = (folder) => Number(output(app.node([`${folder}/${name}`])));
    const runs = Array.from({ length: RUNS }, () => [time("plain"), time("hooked")]);
    return (figure) => median(runs.map(([plain, hooked]) => figure(plain, hooked)));
  };
  try {
    output(app.codemod(["hooks", ...names.flatMap((name) => ["--entry", `hooked/${name}`])]));
    const [start, cpu, awaits, throws] = ["start.cjs", "cpu.cjs", "await.mjs", "throw.cjs"].map(compare);
    const memory = JSON.parse(output(app.node(["--expose-gc", "hooked/memory.cjs", String(memorySeconds)])));
    return {
      startUpMs: start((plain, hooked) => hooked - plain),
      cpuBoundPercent: cpu((plain, hooked) => (hooked / plain - 1) * 100),
      // A million awaits, so milliseconds in all are nanoseconds each.
      awaitNs: { plain: awaits((plain) => plain), hooked: awaits((_, hooked) => hooked) },
      caughtExceptionMs: throws((plain, hooked) => (hooked - plain) / THROWS),
      memory: {
        seconds: memorySeconds,
        throws: memory.throws,
        heapGrowthMB: memory.heap / 2 ** 20,
        rssGrowthMB: memory.rss / 2 ** 20,
        rssMB: memory.end / 2 ** 20,
      },
    };
  } finally {
    app.remove();
  }
}
