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
