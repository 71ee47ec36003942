import { spawn } from "node:child_process";
import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve, sep } from "node:path";
import type { Warn } from "./calls.js";

/** An opener that has not failed by now has started a browser, and may run as long as that does. */
const PATIENCE = 1500;

/** Where to write a page that is only to be looked at, so that it replaces no file and git sees nothing new. */
export function scratchPage(trace: string): string {
  // Beside a cached trace it is cleared away with that, and a browser in a sandbox may not read the temporary folder.
  if (resolve(trace).includes(`${sep}.cache${sep}codemod-kit${sep}`)) return `${resolve(trace)}.html`;
  return join(mkdtempSync(join(tmpdir(), "codemod-view-")), "trace.html");
}

function opener(): [string, ...string[]] {
  if (process.env.BROWSER) return [process.env.BROWSER];
  if (process.platform === "win32") return ["rundll32", "url.dll,FileProtocolHandler"];
  return [process.platform === "darwin" ? "open" : "xdg-open"];
}

/** Shows a file in the browser that `BROWSER` names, or in the system's. */
export async function openInBrowser(page: string, warn: Warn): Promise<void> {
  const [command, ...args] = opener();
  const path = resolve(page);
  const fault = await new Promise<string | undefined>((settle) => {
    const child = spawn(command, [...args, path], { stdio: "ignore", detached: true });
    const timer = setTimeout(() => settle(undefined), PATIENCE);
    const finish = (cause?: string): void => {
      clearTimeout(timer);
      settle(cause);
    };
    child.on("error", (error: NodeJS.ErrnoException) =>
      finish(error.code === "ENOENT" ? "was not found" : "did not start"),
    );
    child.on("exit", (code) => finish(code ? `exited with ${code}` : undefined));
    child.unref();
  });
  if (fault) warn(`No browser opened, as ${command} ${fault}. Open ${path} yourself, or name a browser in BROWSER.`);
}
