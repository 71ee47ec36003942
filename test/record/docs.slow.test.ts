import { expect, test } from "vitest";
import { projectWithKit } from "../support/consumer.js";
import { blocksOf, filesOf } from "../support/docs.js";

const untimed = (text) => text.replace(/[\d.]+(µs|ms|s)\b/g, "time").trim();

test("the examples in the manual print what they show", () => {
  const manifest = { type: "module", scripts: { test: "node --test" } };
  const app = projectWithKit({ ...filesOf("record.md"), "package.json": JSON.stringify(manifest) });
  const sessions = blocksOf("record.md").filter(({ language }) => language === "console");
  const steps = sessions.flatMap(({ text }) => text.split(/^\$ /m).slice(1));
  expect(steps).toHaveLength(4);
  for (const step of steps) {
    const [line] = step.split("\n");
    const { stdout, stderr } = app.run("sh", [
      "-c",
      line.replace(/^codemod/, "node node_modules/codemod-kit/dist/cli.js"),
    ]);
    const shown = untimed(step.slice(line.length));
    if (shown) expect(untimed(line.startsWith("codemod view") ? stdout : stderr)).toBe(shown);
  }
});
