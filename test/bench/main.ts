// `npm run bench` prints the tables of docs/benchmarks.md. Name parts to run only those: `npm run bench -- calls view`.
import { availableParallelism, cpus } from "node:os";
import { benchCalls } from "./calls.js";
import { benchCleaning } from "./cleaning.js";
import { benchGrowth } from "./growth.js";
import { benchHooks } from "./hooks.js";
import { printTable } from "./measure.js";
import { benchMigrating } from "./migrating.js";
import { installPeers } from "./peers.js";
import { benchRecord } from "./record.js";
import { benchRewriting } from "./rewriting.js";
import { benchView } from "./view.js";

const BESIDE_PEERS = ["Work", "Ours", "Peer", "Peer's", "Times as fast", "Target"];

/** Figures by their paths, as in `memory.throws`. */
const flatten = (value, path = []) =>
  value !== null && typeof value === "object"
    ? Object.entries(value).flatMap(([key, inner]) => flatten(inner, [...path, key]))
    : [[path.join("."), value === null ? "not measured" : Number(value.toPrecision(3))]];

const PARTS = {
  rewriting: (project) => printTable(BESIDE_PEERS, benchRewriting(project)),
  migrating: (project) => printTable(BESIDE_PEERS, benchMigrating(project)),
  record: (project) => printTable(BESIDE_PEERS, benchRecord(project)),
  cleaning: (project) => printTable(BESIDE_PEERS, benchCleaning(project)),
  calls: (project) => printTable(BESIDE_PEERS, benchCalls(project)),
  growth: (project) => printTable(["Work", "Size", "At that size", "At ten times", "Time grew"], benchGrowth(project)),
  hooks: async () => printTable(["Debugger hooks", "Figure"], flatten(await benchHooks())),
  view: async () => printTable(["`view`", "Figure"], flatten(await benchView())),
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
const unknown = chosen.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) throw new Error(`There is no benchmark "${unknown}". Choose from ${Object.keys(PARTS).join(", ")}.`);

console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model}\n`);
const project = installPeers();
try {
  for (const name of chosen) await PARTS[name](project);
} finally {
  project.remove();
}
