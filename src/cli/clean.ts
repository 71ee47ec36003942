import type { Job } from "../engine/job.js";
import { editCommand } from "./edit-command.js";

export default editCommand({
  name: "clean",
  describe: "Remove the empty values that mean nothing from JSON, JSONC and JSON5 files",
  examples: [
    ["$0 clean", "Clean every known kind of config under this folder"],
    ["$0 clean --check", "Exit 1 if there is anything to clean"],
    ["$0 clean data.json --keep 'users[*].roles'", "Clean any JSON file, but keep one field"],
    ["$0 clean package.json --remove files", "Remove a value that the profile keeps"],
  ],
  defaultPatterns: ["."],
  flags: {
    profile: { type: "string", describe: "The kind of file, such as tsconfig. generic removes every empty value" },
    empty: {
      type: "string",
      array: true,
      defaultDescription: "null,array,object",
      describe: "What is empty: any of null,array,object,string",
    },
    keep: { type: "string", array: true, describe: "A path to leave alone, such as 'tasks.*' or '**.args'" },
    remove: { type: "string", array: true, describe: "A path whose empty values go even if the profile keeps them" },
    "keep-elements": { type: "boolean", describe: "Leave the items of arrays in place" },
    comments: {
      type: "string",
      choices: ["keep", "drop", "protect"],
      default: "keep",
      describe: "Keep an empty field's comments, drop them with it, or let them protect it",
    },
    schema: { type: "string", normalize: true, describe: "A JSON Schema that the files must still match" },
  },
  async job(_flags, _operand, _patterns, _operands, sources): Promise<Job> {
    return (await import("../../transforms/clean/job.js")).cleanJob(sources);
  },
});
