import type { Job, Outcome, SupportFile } from "../../src/engine/job.js";
import { shownPath } from "../../src/engine/paths.js";
import { SUPPORT_FOLDER } from "../support-folder.js";
import { isTraceable, whyNotTraceable } from "../trace/selection.js";
import { untrace } from "./index.js";
import { findLeftovers } from "./leftovers.js";

/** `codemod untrace`. A package's support folder goes with the last file that needs it. */
export function untraceJob(): Job {
  let stillTraced: string[] = [];
  return {
    verb: "untraced",
    steps: [{ transform: untrace, options: {} }],
    selects: isTraceable,
    whySkipped: whyNotTraceable,
    plan(outcomes: Outcome[]): SupportFile[] {
      const { unused, users } = findLeftovers(outcomes);
      stillTraced = users;
      return unused.map((path) => ({ path, text: undefined }));
    },
    summary(): string {
      const [first, ...others] = stillTraced;
      const more = others.length > 0 ? ` and ${others.length} more` : "";
      return first === undefined ? "" : `${SUPPORT_FOLDER} stays for ${shownPath(first)}${more}`;
    },
  };
}
