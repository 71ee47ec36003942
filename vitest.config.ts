import { defineConfig } from "vitest/config";

const SLOW = "test/**/*.slow.test.ts";
const TOOLCHAINS = "test/toolchains/**/*.test.ts";

export default defineConfig({
  test: {
    // Many tests start real processes, and some install or compile a whole package.
    testTimeout: 120_000,
    hookTimeout: 300_000,
    maxWorkers: "100%",
    projects: [
      { extends: true, test: { name: "quick", include: ["test/**/*.test.ts"], exclude: [SLOW, TOOLCHAINS] } },
      { extends: true, test: { name: "slow", include: [SLOW], testTimeout: 600_000 } },
      {
        extends: true,
        test: {
          name: "toolchains",
          include: [TOOLCHAINS],
          globalSetup: "test/toolchains/support/pack.ts",
          testTimeout: 600_000,
          hookTimeout: 900_000,
        },
      },
    ],
  },
});
