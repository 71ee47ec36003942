import { editCommand } from "./edit-command.js";

export default editCommand({
  name: "untrace",
  describe: "Take out all tracing and debugger hooks, and keep your own edits",
  examples: [
    ["$0 untrace", "Restore every file under this folder"],
    ["$0 untrace --check", "Fail if any file is traced, as in CI"],
  ],
  flags: {},
  defaultPatterns: ["."],
  job: async () => (await import("../../transforms/untrace/job.js")).untraceJob(),
});
