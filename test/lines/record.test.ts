import { expect, test } from "vitest";
import { cli, nodes, project } from "../support/project.js";

const PROGRAM = `function drain(queue) {
  const apiKey = "sk-live-1";
  while (true) {
    const job = queue.pop();
    if (job === 0) process.exit(3);
  }
}
drain([...Array(50).keys()]);
`;

test.each(nodes)("record --lines shows source and values, and the last rounds before an exit, on %s", (node) => {
  const { run, read, codemod } = project({ "package.json": "{}", "main.js": PROGRAM });
  const env = { CODEMOD_TRACE_ROUNDS: "1" };
  expect(run(node, [cli, "record", "--lines", "drain", "--out", "t", "--", node, "main.js"], { env }).status).toBe(3);
  const round = (job) => [
    "3│ while (true) {",
    `4│ const job = queue.pop(); job = ${job}`,
    "5│ if (job === 0) process.exit(3);",
  ];
  const shown = codemod(["view"]).stdout.trimEnd().split("\n").slice(2);
  expect(
    shown.map((line) =>
      line
        .trim()
        .replace(/ +/g, " ")
        .replace(/ queue = .*(?=job)/, " "),
    ),
  ).toEqual([
    '2│ const apiKey = "[hidden]"; apiKey = [hidden]',
    ...round(49),
    "3│ … 48 more rounds job = 1",
    ...round(0),
  ]);
  expect(read("t")).not.toContain("sk-live");
});

test("recording lines calls no spy on JSON, and no traced stand-in for a built-in records itself", () => {
  const main = `const { stringify } = JSON, { at } = Array.prototype;
let spied = 0;
JSON.stringify = (...args) => { spied++; return stringify(...args); };
Array.prototype.at = function (index) { const found = at.call(this, index); return found; };
function name(user) { const copy = { ...user }; return copy.name; }
console.log(name({ name: "a" }), spied);
`;
  const { codemod } = project({ "package.json": "{}", "main.js": main });
  expect(codemod(["record", "--lines", "*", "--", process.execPath, "main.js"]).stdout).toBe("a 0\n");
  expect(codemod(["view"]).stdout).toContain('copy = { name: "a" }');
});
