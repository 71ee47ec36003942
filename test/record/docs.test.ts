import { expect, test } from "vitest";
import { projectWithKit } from "../support/consumer.js";
import { blocksOf, filesOf, shownOutput, stepsOf } from "../support/docs.js";

test("the example in the manual prints what it shows", () => {
  const [{ line, shown }] = stepsOf(blocksOf("record.md").find(({ language }) => language === "console").text);
  expect(projectWithKit(filesOf("record.md")).run("sh", ["-c", line]).stderr).toMatch(shownOutput(shown));
});
