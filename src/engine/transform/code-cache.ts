import { isAscii } from "node:buffer";
import { lstatSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import Module, { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { Script } from "node:vm";
import { crc32 } from "node:zlib";

/**
 * Loads a large CommonJS file as `require` does, but keeps V8's bytecode for the next process. `warm` runs before the
 * bytecode is saved, so that the functions which it calls are in it. Node 20 has no such cache of its own.
 */
export function requireCached<Exports>(path: string, warm: (exports: Exports) => void): Exports {
  const require = createRequire(path);
  const folder = require.cache[path] ? undefined : cacheFolder();
  if (!folder) return require(path) as Exports;
  const bytes = readFileSync(path);
  // V8 itself checks only the length of the source, and refuses bytecode that was made under other flags.
  const flags = process.getBuiltinModule("v8").cachedDataVersionTag();
  const file = join(folder, [process.version, process.arch, flags, crc32(bytes)].join("-"));
  const cachedData = readChecked(file);
  const source = Module.wrap(bytes.toString(isAscii(bytes) ? "latin1" : "utf8"));
  const script = new Script(source, { filename: path, cachedData });
  const module = Object.assign(new Module(path), { filename: path, loaded: true });
  script.runInThisContext()(module.exports, require, module, path, dirname(path));
  require.cache[path] = module;
  if (!cachedData || script.cachedDataRejected) {
    warm(module.exports);
    writeChecked(file, script.createCachedData());
  }
  return module.exports;
}

/** Bytecode is run unseen, so it is kept only in a folder that no other user can write to. */
function cacheFolder(): string | undefined {
  if (process.env.NODE_DISABLE_COMPILE_CACHE || process.versions.bun || process.versions.deno) return undefined;
  try {
    const user = process.getuid?.();
    const folder = join(tmpdir(), `codemod-kit-bytecode-${user ?? "user"}`);
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const stats = lstatSync(folder);
    return stats.isDirectory() && (user === undefined || (stats.uid === user && !(stats.mode & 0o022)))
      ? folder
      : undefined;
  } catch {
    return undefined;
  }
}

/** Damaged bytecode would crash V8, so a checksum follows it. */
function readChecked(file: string): Buffer | undefined {
  try {
    const stored = readFileSync(file);
    const data = stored.subarray(0, -4);
    return crc32(data) === stored.readUInt32LE(data.length) ? data : undefined;
  } catch {
    return undefined;
  }
}

function writeChecked(file: string, data: Buffer): void {
  const checksum = Buffer.alloc(4);
  checksum.writeUInt32LE(crc32(data));
  const draft = `${file}.${Math.random().toString(36).slice(2)}`;
  try {
    writeFileSync(draft, Buffer.concat([data, checksum]));
    renameSync(draft, file);
  } catch {
    // The next run is only slower for it.
    rmSync(draft, { force: true });
  }
}
