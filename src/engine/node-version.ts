/** For each major version up to 25, the first whose `registerHooks` leaves `require` whole. */
const FIRST_SOUND: Record<number, [minor: number, patch: number]> = { 22: [22, 3], 24: [11, 1], 25: [1, 0] };

/** Whether a version of Node has a `registerHooks` that can be used. */
export function hasSoundHooks(version: string = process.versions.node): boolean {
  const [major = 0, minor = 0, patch = 0] = version.split(".").map((part) => Number.parseInt(part, 10));
  const first = FIRST_SOUND[major];
  return first ? minor > first[0] || (minor === first[0] && patch >= first[1]) : major > 25;
}
