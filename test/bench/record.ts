import { cpSync, readdirSync, rmSync, statSync, symlinkSync } from "node:fs";
import { cli, createProject, installed } from "../support/project.js";
import { copyZod } from "../support/zod.js";
import { RUNS, race, raceRow } from "./measure.js";

const MAIN = `const { parse } = require("./yaml");
const record = (n) => \`- id: \${n}\\n  name: item \${n}\\n\`;
const count = Number(process.argv[2]);
const records = parse(Array.from({ length: count }, (_, n) => record(n)).join(""));
if (records.length !== count) throw new Error("wrong result");`;

const APPMAP = "name: bench\nappmap_dir: maps\nlanguage: javascript\npackages:\n  - path: yaml\n";

/** `record` beside AppMap, on a program that parses records with a copy of yaml, and on zod's own tests. */
export function benchRecord(project) {
  project.write({ "main.cjs": MAIN, "appmap.yml": APPMAP });
  cpSync(project.path("node_modules/yaml/dist"), project.path("yaml"), { recursive: true });
  const remove = (name) => () => rmSync(project.path(name), { recursive: true, force: true });
  const record = (...command) => ({
    command: ["env", `XDG_CACHE_HOME=${project.path("cache")}`, process.execPath, cli, "record"].concat(
      "--out",
      "trace.ndjson",
      "--",
      ...command,
    ),
    verify: () => statSync(project.path("trace.ndjson")).size > 100_000,
  });
  const appMap = (...command) => ({
    command: [process.execPath, project.path("node_modules/appmap-node/bin/appmap-node.js"), ...command],
    before: remove("maps"),
    verify: () => readdirSync(project.path("maps/process")).length > 0,
  });
  const parsing = (count) => ["node", "main.cjs", String(count)];

  // In each round the first run fills the cache that the second finds.
  const short = race(project, {
    first: { ...record(...parsing(1)), before: remove("cache") },
    second: record(...parsing(1)),
    peer: appMap(...parsing(1)),
  });
  const long = race(project, { ours: record(...parsing(300)), peer: appMap(...parsing(300)) }, Math.min(RUNS, 3));
  return [
    raceRow("`record`, yaml parses 300 records", long.ours, "appmap-node", long.peer, 5),
    raceRow("`record`, one record, run again", short.second, "appmap-node", short.peer, 1),
    raceRow("`record`, one record, first run", short.first, "appmap-node", short.peer),
    benchZod(),
  ];
}

function benchZod() {
  const zod = createProject();
  try {
    copyZod(zod);
    symlinkSync(installed("."), zod.path("node_modules"));
    const vitest = [process.execPath, installed("vitest/vitest.mjs"), "run"];
    const command = [process.execPath, cli, "record", "--out", "trace.ndjson", "--", ...vitest];
    const verify = () => zod.read("trace.ndjson").includes('"class":"ZodString"');
    const { plain, recorded } = race(
      zod,
      { plain: { command: vitest }, recorded: { command, verify } },
      Math.min(RUNS, 3),
    );
    return raceRow("`record`, zod's tests", recorded, "the tests unrecorded", plain, 1 / 2);
  } finally {
    zod.remove();
  }
}
