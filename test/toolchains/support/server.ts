import { spawn } from "node:child_process";
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { vi } from "vitest";
import { userEnvironment } from "../../support/project.js";
import { launchBrowser } from "../../view/browser.js";

const HOST = "127.0.0.1";

/** For `vi.waitFor`. Generous, as a first compile on a busy machine is slow. */
export const PATIENCE = { timeout: 180_000, interval: 100 };

export async function freePort() {
  const probe = createServer().listen(0, HOST);
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

const accepts = (port) =>
  new Promise((resolve) => {
    const socket = connect(port, HOST, () => {
      socket.destroy();
      resolve(true);
    }).on("error", () => resolve(false));
  });

/** Runs a server's command line, which gets `$HOST` and `$PORT`, for as long as `use({ url, interrupt })` takes. */
export async function withServer(app, line, use, env = {}) {
  const port = await freePort();
  const child = spawn("sh", ["-c", line], {
    cwd: app.root,
    env: userEnvironment({ ...app.env, ...env, HOST, PORT: String(port) }),
    stdio: ["ignore", "pipe", "pipe"],
    detached: true,
  });
  const closed = once(child, "close");
  const signal = (name) => {
    try {
      process.kill(-child.pid, name);
    } catch {
      // It has ended.
    }
  };
  let log = "";
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding("utf8").on("data", (text) => (log += text));
  let result;
  try {
    await vi.waitUntil(async () => child.exitCode !== null || (await accepts(port)), PATIENCE);
    if (child.exitCode !== null) throw new Error(`${line} ended with ${child.exitCode}`);
    /** Presses Ctrl-C, and waits for the end. */
    const interrupt = () => {
      signal("SIGINT");
      return closed;
    };
    result = await use({ url: `http://${HOST}:${port}`, interrupt });
  } catch (error) {
    throw new Error(`${error.message}\n${log}`, { cause: error });
  } finally {
    // A server that is killed outright leaves its lock behind, and the next one refuses to start.
    signal("SIGTERM");
    const force = setTimeout(signal, 20_000, "SIGKILL");
    await closed;
    clearTimeout(force);
    signal("SIGKILL");
  }
  return { result, log };
}

/** Opens a page in Chromium for as long as `use(page)` takes. Gives its result, the uncaught errors and the console. */
export async function withPage(url, use) {
  const browser = await launchBrowser();
  const errors = [];
  const lines = [];
  try {
    const page = await browser.newPage();
    page.setDefaultTimeout(PATIENCE.timeout / 2);
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("console", (message) => lines.push(message.text()));
    await page.goto(url);
    return { result: await use(page), errors, log: lines.join("\n") };
  } catch (error) {
    throw new Error([error.message, ...errors, ...lines].join("\n"), { cause: error });
  } finally {
    await browser.close();
  }
}

/** As `withPage`, on a server that runs meanwhile. The log is that of both. */
export async function withSite(app, line, use) {
  const { result: page, log } = await withServer(app, line, ({ url }) => withPage(url, (page) => use(page, url)));
  return { result: { shown: page.result, errors: page.errors }, log: `${log}\n${page.log}` };
}
