import { hookFlags, withBareSignal } from "../../transforms/hooks/flags.js";
import { editCommand } from "./edit-command.js";

export default withBareSignal(
  editCommand({
    name: "trace",
    describe: "Rewrite classes so that they report what they do",
    examples: [
      ["$0 trace 'src/**/*.ts'", "Trace every class"],
      ["$0 trace src --class 'Cart*' --exclude toString", "Trace some classes"],
      ["$0 trace src --member Cart.total --events set", "See who changes a field"],
    ],
    flags: {
      class: { type: "string", array: true, describe: "Classes to trace, by name or wildcard" },
      member: { type: "string", array: true, describe: "Members to trace, as add or Cart.add" },
      exclude: { type: "string", array: true, describe: "Classes, members or file globs to leave out" },
      events: {
        type: "string",
        array: true,
        describe: "Some of get,set,del,call,return,raise, or all; get, set and del add data fields",
        defaultDescription: "calls, returns, raises and accessors",
      },
      label: { type: "string", describe: "A name that every event carries" },
      hooks: {
        type: "boolean",
        default: true,
        describe: "Put debugger hooks at entry points; --no-hooks leaves them out",
      },
      ...hookFlags,
    },
    job: async (flags) => (await import("../../transforms/trace/job.js")).traceJob(flags),
  }),
);
