import { expect, test } from "vitest";
import { cli, project } from "../support/project.js";
import { nodeBinary } from "../toolchains/support/packages.js";
import { COMMON_JS_AND_PACKAGED, commonJsAndPackaged } from "./support.js";

// The first two have a `registerHooks` that breaks `require`.
test.each(["22.15", "24.11.0", "26"])("CommonJS and packaged transforms load on Node %s", (version) => {
  const files = project(commonJsAndPackaged);
  const result = files.run(nodeBinary(version), [cli, "run", ...COMMON_JS_AND_PACKAGED]);
  expect(result).toMatchObject({ status: 0, stdout: "1 file changed\n", stderr: "" });
  expect(files.read("a.ts")).toBe("cts;cjs;esm;plain;");
});
