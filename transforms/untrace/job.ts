import { shownPath } from "../../src/engine/files/paths.js";
import type { Job, Outcome, SupportFile } from "../../src/engine/job.js";
import { unhook } from "../hooks/unhook.js";
import { SUPPORT_FOLDER } from "../support-folder.js";
import { isTraceable, whyNotTraceable } from "../trace/traceable.js";
import { untrace } from "./index.js";
import { findLeftovers, type Leftovers } from "./leftovers.js";

/** The steps that give back the user's own text. */
export const RESTORING_STEPS: Job["steps"] = [unhook, untrace].map((transform) => ({ transform, options: {} }));

/** `codemod untrace`. A package's support folder goes with the last file that needs it. */
export function untraceJob(): Job {
  let leftovers: Leftovers = { unused: [], users: [], stale: [] };
  return {
    verb: "untraced",
    steps: RESTORING_STEPS,
    selects: isTraceable,
    whySkipped: whyNotTraceable,
    plan(outcomes: Outcome[]): SupportFile[] {
      leftovers = findLeftovers(outcomes);
      return leftovers.unused.map((path) => ({ path, text: undefined }));
    },
    summary(): string {
      const { users, stale } = leftovers;
      if (users.length > 0) return `${SUPPORT_FOLDER} stays for ${named(users)}`;
      return stale.length > 0 ? `build again to clear ${named(stale)}` : "";
    },
  };
}

const named = ([first = "", ...others]: string[]): string =>
  shownPath(first) + (others.length > 0 ? ` and ${others.length} more` : "");
