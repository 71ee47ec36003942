import { cpSync, readdirSync, rmSync } from "node:fs";
import { cli, installed } from "../support/project.js";
import { race, raceRow } from "./measure.js";

const JSCODESHIFT = `module.exports = (file, { jscodeshift: j }) => {
  const root = j(file.source);
  const methods = root.find(j.ClassMethod);
  methods.forEach(({ node }) => node.body.body.unshift(j.expressionStatement(j.callExpression(j.identifier("__trace"), []))));
  return methods.size() > 0 ? root.toSource() : undefined;
};`;

const EVERY_FUNCTION = `module.exports = (file, { jscodeshift: j }) => {
  const root = j(file.source);
  const functions = root.find(j.Function).filter(({ node }) => node.body);
  functions.forEach(({ node }) => {
    if (node.body.type !== "BlockStatement") node.body = j.blockStatement([j.returnStatement(node.body)]);
    node.body.body.unshift(j.expressionStatement(j.callExpression(j.identifier("__trace"), [])));
  });
  return functions.size() > 0 ? root.toSource() : undefined;
};`;

const AST_GREP = `id: mark
language: TypeScript
rule: { kind: class_body, pattern: $BODY }
fix: /* __trace */ $BODY`;

/** `trace` and `untrace` on the source of effect, beside jscodeshift and ast-grep. */
export function benchRewriting(project) {
  project.write({ "methods.cjs": JSCODESHIFT, "functions.cjs": EVERY_FUNCTION, "mark.yml": AST_GREP });
  const before = () => {
    for (const folder of ["src", ".codemod-kit"]) rmSync(project.path(folder), { recursive: true, force: true });
    cpSync(installed("effect/src"), project.path("src"), { recursive: true });
  };
  const verify = () => project.read("src/internal/fiberRuntime.ts").includes("__trace");
  const codemod = (...args) => [process.execPath, cli, ...args];
  // The binary itself, without the script that npm puts in front of it.
  const binary = readdirSync(project.path("node_modules/@ast-grep")).find((name) => name.startsWith("cli-"));
  const astGrep = project.path(`node_modules/@ast-grep/${binary}/ast-grep`);
  const script = project.path("node_modules/jscodeshift/bin/jscodeshift.js");
  const jscodeshift = (name) => [process.execPath, script, "-t", name, "--parser=ts", "--extensions=ts", "src"];
  const results = race(project, {
    trace: { before, verify, command: codemod("trace", "src") },
    jscodeshift: { before, verify, command: jscodeshift("methods.cjs") },
    functions: { before, verify, command: codemod("trace", "src", "--functions") },
    everyFunction: { before, verify, command: jscodeshift("functions.cjs") },
    astGrep: { before, verify, command: [astGrep, "scan", "--rule", "mark.yml", "--update-all", "src"] },
    oneClass: { before, verify, command: codemod("trace", "src", "--class", "FiberRuntime") },
    check: { before, command: codemod("untrace", "src", "--check") },
  });
  return [
    raceRow(
      "`trace` on effect's `src`",
      results.trace,
      "jscodeshift, a statement in each method",
      results.jscodeshift,
      10,
    ),
    raceRow("The same", results.trace, "ast-grep, a comment in each class", results.astGrep),
    raceRow(
      "`trace --functions`",
      results.functions,
      "jscodeshift, a statement in each function",
      results.everyFunction,
      3,
    ),
    raceRow("`trace --class FiberRuntime`", results.oneClass, "ast-grep", results.astGrep, 1 / 1.5),
    raceRow("`untrace --check`, nothing traced", results.check, "ast-grep", results.astGrep, 1 / 1.5),
  ];
}
