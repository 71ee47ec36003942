import { withBareSignal } from "../../transforms/hooks/flags.js";
import { traceFlags } from "../../transforms/trace/flags.js";
import { editCommand } from "./edit-command.js";

export default withBareSignal(
  editCommand({
    name: "trace",
    describe: "Rewrite classes and functions so that they report what they do",
    examples: [
      ["$0 trace 'src/**/*.ts'", "Trace every class"],
      ["$0 trace src --functions", "Trace functions too"],
      ["$0 trace src --class 'Cart*' --exclude toString", "Trace some classes"],
      ["$0 trace src --member Cart.total --events set", "See who changes a field"],
    ],
    flags: traceFlags,
    job: async (flags) => (await import("../../transforms/trace/job.js")).traceJob(flags),
  }),
);
