import type { ChildProcess } from "node:child_process";
import type { AddressInfo, Socket } from "node:net";
import type { Worker } from "node:worker_threads";

type Handle = Partial<Socket & ChildProcess & { fd: number; listening: boolean; type: string }>;

/** Words for the kinds in `process.getActiveResourcesInfo`. An empty one is told from its handle instead. */
const RESOURCES: [RegExp, string][] = [
  [/ConnectWrap/, "connection being opened"],
  [/^(TCP|TTY|Pipe|Process|Signal|UDP)/, ""],
  [/^Timeout/, "timer"],
  [/^Immediate/, "immediate"],
  [/^(FSEvent|StatWatcher)/, "file watcher"],
  [/^(FSReq|CloseReq|FileHandle)/, "file operation"],
  [/^(Get(Addr|Name)Info|Query)/, "DNS look-up"],
  [/^MessagePort/, "message port"],
  [/(Write|Shutdown|Send)Wrap/, "data waiting to be sent"],
];

/**
 * What stops an idle process from exiting, one line for each kind. Node lists neither threads nor the servers of a
 * cluster's worker, so the caller finds all `workers` and `servers` on the heap.
 */
export function keepAlive(workers: Worker[], servers: Handle[]): string[] {
  // The documented list has only kinds, and counts streams that are merely open. The handles say which and where.
  const handles = (process as { _getActiveHandles?(): Handle[] })._getActiveHandles?.() ?? [];
  const shared = servers.filter((server) => isShared(server) && !handles.includes(server));
  const others = process
    .getActiveResourcesInfo()
    .map((kind) => RESOURCES.find(([pattern]) => pattern.test(kind))?.[1] ?? kind)
    .filter(Boolean);
  // Each such server stays alive through a timer of Node's own.
  const timers = others.filter((kind) => kind === "timer").length;
  const held = shared.slice(0, timers);
  for (const _ of held) others.splice(others.indexOf("timer"), 1);

  const lines = [
    ...[...handles, ...held].flatMap(describe),
    ...workers.filter(holdsProcess).map(() => "worker thread"),
    ...others,
  ];
  if (lines.length === 0) return ["work that Node does not name, such as hashing, compression or a native add-on"];
  const counts = new Map<string, number>();
  for (const line of lines) counts.set(line, (counts.get(line) ?? 0) + 1);
  return [...counts].map(([line, count]) => (count > 1 ? `${line} (${count})` : line));
}

/** Whether a server gets its connections from the cluster's primary. Its handle is then a plain object. */
function isShared(server: Handle): boolean {
  return (server as { _handle?: object })._handle?.constructor === Object;
}

function holdsProcess(worker: Worker): boolean {
  const handle = Object.getOwnPropertySymbols(worker).find(({ description }) => description === "kHandle");
  return handle !== undefined && Reflect.get(worker, handle)?.hasRef() === true;
}

function describe(handle: Handle): string[] {
  if (handle.spawnfile) return [`child process ${handle.pid}: ${handle.spawnfile}`];
  if (handle.listening) return [`server listening on ${place(handle)}`];
  if (handle.type?.startsWith("udp")) return isBound(handle) ? [`UDP socket on ${place(handle)}`] : [];
  if (handle.remoteAddress) return [`connection to ${handle.remoteAddress} port ${handle.remotePort}`];
  if (handle.fd === 0) return handle.readableFlowing === null || handle.isPaused?.() ? [] : ["reading standard input"];
  // Streams wrap their handles, so a bare pipe is the channel of `fork`.
  if (handle.constructor.name === "Pipe") {
    return [`IPC channel to ${handle.fd === Object(process.channel).fd ? "the parent" : "a child"} process`];
  }
  // A cluster's primary takes the handle away from the server that it listens with.
  if (handle.constructor.name === "Server") return ["server listening for the cluster's workers"];
  return handle.fd === undefined && handle.readable ? ["pipe or local socket"] : [];
}

function isBound(socket: Handle): boolean {
  try {
    return socket.address?.() !== undefined;
  } catch {
    return false;
  }
}

function place(handle: Handle): string {
  const address: Partial<AddressInfo> | string | undefined = handle.address?.();
  return typeof address === "object" ? `${address.address} port ${address.port}` : String(address);
}
