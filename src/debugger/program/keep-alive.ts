import type { ChildProcess } from "node:child_process";
import type { AddressInfo, Socket } from "node:net";

type Handle = Partial<Socket & ChildProcess & { fd: number; listening: boolean }>;

const RESOURCES: Record<string, string> = { Timeout: "timer", Immediate: "immediate", FSEventWrap: "file watcher" };

/** What stops an idle process from exiting, one line for each kind. */
export function keepAlive(): string[] {
  // The documented list has only kinds, and counts streams that are merely open. The handles say which and where.
  const handles = (process as { _getActiveHandles?(): Handle[] })._getActiveHandles?.() ?? [];
  const others = process
    .getActiveResourcesInfo()
    .filter((kind) => !/^(TCP|TTY|Pipe|Process|Signal)/.test(kind) || kind.endsWith("ConnectWrap"))
    .map((kind) => RESOURCES[kind] ?? (kind.startsWith("FSReq") ? "file operation" : kind));
  const counts = new Map<string, number>();
  for (const line of [...handles.flatMap(describe), ...others]) counts.set(line, (counts.get(line) ?? 0) + 1);
  return [...counts].map(([line, count]) => (count > 1 ? `${line} (${count})` : line));
}

function describe(handle: Handle): string[] {
  if (handle.spawnfile) return [`child process ${handle.pid}: ${handle.spawnfile}`];
  if (handle.listening) return [`server listening on ${place(handle.address?.())}`];
  if (handle.remoteAddress) return [`connection to ${handle.remoteAddress} port ${handle.remotePort}`];
  if (handle.fd === 0) return handle.readableFlowing === null || handle.isPaused?.() ? [] : ["reading standard input"];
  return handle.fd === undefined && handle.readable ? ["pipe"] : [];
}

function place(address: Partial<AddressInfo> | string | undefined): string {
  return typeof address === "object" ? `${address.address} port ${address.port}` : String(address);
}
