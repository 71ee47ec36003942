import { cpSync, readdirSync, rmSync } from "node:fs";
import { cli, installed } from "../support/project.js";
import { race, raceRow, row, shown } from "./measure.js";

const FIND = `import { defineTransform } from "codemod-kit";

export default defineTransform(({ find, edit }) => {
  for (const match of find("dual")) edit.replace(match, "twoWay");
});`;

const JSCODESHIFT = `module.exports = (file, { jscodeshift: j }) => {
  const root = j(file.source);
  const names = root.find(j.Identifier, { name: "dual" });
  names.forEach(({ node }) => { node.name = "twoWay"; });
  return names.size() > 0 ? root.toSource() : undefined;
};`;

const codemod = (...args) => [process.execPath, cli, ...args];

/** Renames one identifier in the source of effect, beside jscodeshift and ast-grep, and shows how that grows. */
export function benchMigrating(project) {
  project.write({ "find.ts": FIND, "rename.cjs": JSCODESHIFT });
  const before = () => {
    rmSync(project.path("src"), { recursive: true, force: true });
    cpSync(installed("effect/src"), project.path("src"), { recursive: true });
  };
  const verify = () => project.read("src/Array.ts").includes("= twoWay(");
  // The binary itself, without the script that npm puts in front of it.
  const binary = readdirSync(project.path("node_modules/@ast-grep")).find((name) => name.startsWith("cli-"));
  const astGrep = project.path(`node_modules/@ast-grep/${binary}/ast-grep`);
  const jscodeshift = project.path("node_modules/jscodeshift/bin/jscodeshift.js");
  const commands = {
    find: codemod("run", "find.ts", "src"),
    replace: codemod("replace", "dual", "twoWay", "src"),
    calls: codemod("replace", "dual($$$ARGS)", "twoWay($$$ARGS)", "src"),
    jscodeshift: [process.execPath, jscodeshift, "-t", "rename.cjs", "--parser=ts", "--extensions=ts", "src"],
    astGrep: [astGrep, "run", "--pattern", "dual", "--rewrite", "twoWay", "--update-all", "src"],
  };
  const cases = Object.entries(commands).map(([name, command]) => [name, { before, verify, command }]);
  const results = race(project, Object.fromEntries(cases));
  return [
    raceRow(
      "A `find` transform that renames `dual` in effect's `src`",
      results.find,
      "jscodeshift",
      results.jscodeshift,
      6,
    ),
    raceRow("The same with `replace`", results.replace, "jscodeshift", results.jscodeshift, 6),
    raceRow("The same", results.replace, "ast-grep", results.astGrep),
    raceRow("`replace` of the calls, with `dual($$$ARGS)`", results.calls, "ast-grep, the name", results.astGrep),
    growth(project),
  ];
}

/** Ten times the matches in one file. The target allows a little more than ten times as long. */
function growth(project) {
  const sized = (count) => ({
    command: codemod("replace", "say($A, $B)", "log($B, $A * 2)", "many.ts"),
    before: () => project.write({ "many.ts": "say(a + 1, b);\n".repeat(count) }),
    verify: () => !project.read("many.ts").includes("say("),
  });
  const { small, large } = race(project, { small: sized(10_000), large: sized(100_000) }, 3);
  return row(
    "`replace`, 100,000 matches in one file",
    shown(large),
    "itself, 10,000 matches",
    shown(small),
    small.seconds / large.seconds,
    1 / 12,
  );
}
