import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  readSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { CodemodError } from "../../engine/errors.js";
import { codeOf, explainSystemError } from "../../engine/files/system-errors.js";
import { cacheFolder } from "../cache-folder.js";

/** Where one run writes. */
export interface RunFiles {
  cache: string;
  /** In the cache, for this run alone. */
  folder: string;
  trace: string;
  log: string;
}

/** Makes a fresh trace file. Each run has a folder of its own, so that two at once do not meet. */
export function prepareRun(root: string, out: string | undefined): RunFiles {
  if (out !== undefined) checkOut(out);
  const cache = cacheFolder(root);
  if (!cache) {
    throw new CodemodError("There is no folder to keep the cache in", { hint: "Set XDG_CACHE_HOME to one of yours." });
  }
  const folder = join(cache, `run-${process.pid}`);
  const trace = out === undefined ? join(folder, "trace.ndjson") : resolve(out);
  try {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder);
    mkdirSync(dirname(trace), { recursive: true });
    writeFileSync(trace, "");
  } catch (error) {
    throw explainSystemError(`Cannot write ${out ?? trace}`, error);
  }
  return { cache, folder, trace, log: join(folder, "log.ndjson") };
}

const REWRITING = "rewriting";

/** Marks a run as the one that has the files traced in place. A second would lose its tracing when the first ends. */
export function claimRewrite({ cache, folder }: RunFiles): void {
  writeFileSync(join(folder, REWRITING), "");
  for (const [pid, other] of runsIn(cache)) {
    if (pid === process.pid || !existsSync(join(other, REWRITING)) || !isRunning(pid)) continue;
    throw new CodemodError(`Another record --rewrite, process ${pid}, has these files traced`, {
      hint: "Wait until it ends. To record both, run codemod trace first, and leave out --rewrite.",
    });
  }
}

/** Ends the claim of {@link claimRewrite}. */
export const releaseRewrite = ({ folder }: RunFiles): void => rmSync(join(folder, REWRITING), { force: true });

/** Removes what earlier runs left in the cache. */
export function removeEarlierRuns(cache: string): void {
  for (const [pid, folder] of runsIn(cache)) if (!isRunning(pid)) rmSync(folder, { recursive: true, force: true });
}

function* runsIn(cache: string): Generator<[pid: number, folder: string]> {
  for (const name of readdirSync(cache)) {
    const pid = /^run-(\d+)$/.exec(name)?.[1];
    if (pid) yield [Number(pid), join(cache, name)];
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}

function checkOut(out: string): void {
  if (/\.(html?|md|mmd)$/i.test(out)) {
    throw new CodemodError(`--out names the trace file, which is NDJSON, not ${out}`, {
      hint: `Record first, and then run: codemod view --out ${out}`,
    });
  }
  const stats = statSync(dirname(resolve(out)), { throwIfNoEntry: false })?.isDirectory()
    ? statSync(out, { throwIfNoEntry: false })
    : undefined;
  if (out === "" || out === "-" || (stats && !stats.isFile())) throw new CodemodError("--out must name a file");
  if (stats && stats.size > 0 && !/^\{"v":\d+,"event":/.test(startOf(out))) {
    throw new CodemodError(`--out would overwrite ${out}, which is not a trace`, { hint: "Name another file." });
  }
}

function startOf(path: string): string {
  const bytes = Buffer.alloc(32);
  const descriptor = openSync(path, "r");
  readSync(descriptor, bytes);
  closeSync(descriptor);
  return bytes.toString();
}
