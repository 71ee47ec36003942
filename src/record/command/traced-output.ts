import { shownPath } from "../../engine/files/paths.js";
import { findFiles } from "../../engine/find/find.js";
import { RUNTIME_KEY } from "../../runtime/table.js";
import { readText, stampOf } from "../files.js";

const CODE = /\.(?:[cm]?[jt]s|[jt]sx|html)$/;
/** File times can lag behind the clock. */
const SLACK_MILLISECONDS = 50;

/** A warning of the code that was built from traced source since `began`, if there is any. */
export function tracedOutput(began: number, ownFiles: ReadonlySet<string>): string[] {
  const isNew = (path: string): boolean => CODE.test(path) && stampOf(path) > began - SLACK_MILLISECONDS;
  const { files } = findFiles(["."], { gitignore: false, selects: (path) => !ownFiles.has(path) && isNew(path) });
  const traced = files.filter((path) => readText(path)?.includes(RUNTIME_KEY));
  const places = [...new Set(traced.map((path) => shownPath(path).replace(/\/.*/, "/")))];
  if (places.length === 0) return [];
  return [`warning: build output is left traced in ${places.join(", ")}. Build again before you ship it.`];
}
