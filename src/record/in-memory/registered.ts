import { warnOnce } from "../../runtime/host.js";
import { cacheFolder } from "../cache-folder.js";
import { CachedTracer } from "./cached-tracer.js";
import { withHintInMessage, withStoredOptions } from "./options.js";
import { type SubstituteFor, substitutes } from "./sources.js";

/** What `codemod-kit/register` runs in place of the files of a project, in each of its threads. */
export function registeredSubstitutes(root: string): SubstituteFor {
  const options = withHintInMessage(() => withStoredOptions(root, {}));
  return substitutes(new CachedTracer(root, options, cacheFolder(root)), (message) => warnOnce(message, message));
}
