import { editCommand } from "./edit-command.js";

export default editCommand({
  name: "replace",
  describe: "Replace code that matches a pattern, with $A for one node and $$$ARGS for many",
  operand: ["pattern", "replacement"],
  examples: [
    ["$0 replace 'say($$$ARGS)' 'log.info($$$ARGS)' src", "Change a call"],
    ["$0 replace '$A && $A()' '$A?.()' src --dry-run", "Preview a change"],
    ["$0 replace 'console.log($$$)' '' src", "Remove statements"],
  ],
  flags: {
    exclude: { type: "string", array: true, describe: "Leave out these files or globs (repeats)" },
  },
  job: async ({ exclude }, _first, _patterns, [pattern = "", replacement = ""]) =>
    (await import("../../transforms/replace/job.js")).replaceJob(pattern, replacement, exclude),
});
