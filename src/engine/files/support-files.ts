import { existsSync } from "node:fs";
import type { SupportFile } from "../job.js";
import { errorNote } from "../report/note.js";
import type { FileReport, Mode } from "../report/report.js";
import { shownPath } from "./paths.js";
import { readSource } from "./read.js";
import { removeFile, writeAtomically } from "./write.js";

/** Brings a support file into the wanted state. Gives no report when it is in that state already. */
export async function settleSupportFile({ path, text }: SupportFile, mode: Mode): Promise<FileReport | undefined> {
  const report = (status: FileReport["status"]): FileReport => ({
    path: shownPath(path),
    status,
    support: true,
    notes: [],
  });
  try {
    if (text === undefined) {
      if (!existsSync(path)) return undefined;
      if (mode === "write") removeFile(path);
      return report("removed");
    }
    const before = existsSync(path) ? readSource(path) : undefined;
    // Git on Windows may have checked it out with other line ends.
    if (before?.text.replaceAll("\r\n", "\n") === text.replaceAll("\r\n", "\n")) return undefined;
    if (mode === "write") await writeAtomically(path, Buffer.from(text), before?.bytes);
    return report(before ? "updated" : "created");
  } catch (error) {
    return { ...report("failed"), notes: [errorNote(error)] };
  }
}
