import { cli, installed } from "../support/project.js";
import { RUNS, race, raceRow, row, shown } from "./measure.js";

const CLEAN_DEEP = `const fs = require("node:fs");
const cleaned = require("clean-deep")(JSON.parse(fs.readFileSync("big.json", "utf8")), { emptyStrings: false });
fs.writeFileSync("big.json", JSON.stringify(cleaned, null, 2));`;

const MANIFEST = JSON.stringify({ name: "a", version: "1.0.0", files: [], keywords: [], dependencies: {} }, null, 2);

/** 100,000 records with one empty each, in 10 MB. */
function bigJson() {
  const empties = [null, [], {}];
  const record = (id) => ({ id, name: `item ${id}`, price: (id % 997) / 4, active: id % 2 === 0, x: empties[id % 3] });
  return JSON.stringify(
    Array.from({ length: 100_000 }, (_, id) => record(id)),
    null,
    2,
  );
}

function writeMonorepo(project, folder, count) {
  project.write({ [`${folder}/tsconfig.base.json`]: '{ "compilerOptions": { "types": ["node"] } }' });
  const config = '{ "extends": "../../tsconfig.base.json", "compilerOptions": { "types": [], "paths": {} } }';
  for (let index = 0; index < count; index++) {
    const home = `${folder}/packages/p${index}`;
    project.write({
      [`${home}/package.json`]: MANIFEST,
      [`${home}/tsconfig.json`]: config,
      [`${home}/src/index.ts`]: "",
    });
  }
}

/** `clean` on a big file, on one small file and on a monorepo. */
export function benchCleaning(project) {
  const clean = (...args) => [process.execPath, cli, "clean", ...args];
  const text = bigJson();
  const big = {
    before: () => project.write({ "big.json": text }),
    verify: () => !project.read("big.json").includes('"x"'),
  };
  project.write({
    "clean-deep.cjs": CLEAN_DEEP,
    "yargs.mjs": `import ${JSON.stringify(installed("yargs/index.mjs"))};`,
  });
  writeMonorepo(project, "few", 200);
  writeMonorepo(project, "many", 2000);
  const { ours, peer, few, many } = race(project, {
    ours: { ...big, command: clean("big.json") },
    peer: { ...big, command: [process.execPath, "clean-deep.cjs"] },
    few: { command: clean("--check", "few"), status: 1 },
    many: { command: clean("--check", "many"), status: 1 },
  });
  const small = {
    before: () => project.write({ "one/package.json": MANIFEST }),
    verify: () => !project.read("one/package.json").includes("keywords"),
  };
  const { one, yargs } = race(
    project,
    { one: { ...small, command: clean("one/package.json") }, yargs: { command: [process.execPath, "yargs.mjs"] } },
    RUNS * 3,
  );
  return [
    raceRow(
      `\`clean\` on ${(text.length / 1e6).toFixed(1)} MB, 100,000 empties`,
      ours,
      "`JSON.parse`, clean-deep, `stringify`",
      peer,
      1,
    ),
    raceRow("`clean` on one package.json", one, "A script that only loads yargs", yargs, 1 / 1.3),
    row(
      "`clean --check` on 2,000 packages",
      shown(many),
      "Ten times 200 packages",
      `10 × ${shown(few)}`,
      (few.seconds * 10) / many.seconds,
      1,
    ),
  ];
}
