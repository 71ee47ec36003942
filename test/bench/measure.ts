import { existsSync } from "node:fs";

export const RUNS = Number(process.env.BENCH_RUNS ?? 5);

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

const GNU_TIME = process.platform === "linux" && existsSync("/usr/bin/time");

function runOnce(project, { command, before, status: wanted = 0 }) {
  before?.();
  const [program, ...args] = GNU_TIME
    ? ["/usr/bin/time", "-qf", "%M", "-o", project.path(".peak"), ...command]
    : command;
  const began = performance.now();
  const { status, stdout, stderr } = project.run(program, args);
  const seconds = (performance.now() - began) / 1000;
  if (status !== wanted) throw new Error(`${command.join(" ")} exited with ${status}:\n${stdout}${stderr}`);
  return { seconds, peakMB: GNU_TIME ? (Number(project.read(".peak")) * 1024) / 1e6 : Number.NaN };
}

/**
 * Times whole processes, taking turns so that a slow spell of the machine falls on all. Each case is
 * `{ command, before?, verify?, status? }`. Gives the median seconds and the highest peak memory of each.
 */
export function race(project, cases, runs = RUNS) {
  const entries = Object.entries(cases);
  const rounds = Array.from({ length: runs }, () =>
    entries.map(([name, one]) => {
      const result = runOnce(project, one);
      if (one.verify?.() === false) throw new Error(`${name} did not do its work`);
      return result;
    }),
  );
  const summarize = (results) => ({
    seconds: median(results.map((result) => result.seconds)),
    peakMB: Math.max(...results.map((result) => result.peakMB)),
  });
  return Object.fromEntries(entries.map(([name], index) => [name, summarize(rounds.map((round) => round[index]))]));
}

export const shown = ({ seconds, peakMB }) => `${seconds.toFixed(2)} s${peakMB ? `, ${Math.round(peakMB)} MB` : ""}`;

/** A row of the table of peers. `times` is how many times as fast we are, and `needed` the least that will do. */
export function row(work, ours, peer, theirs, times, needed) {
  const verdict = needed === undefined ? "" : `${needed.toFixed(2)}×${times >= needed ? "" : ", **missed**"}`;
  return [work, ours, peer, theirs, `${times.toFixed(2)}×`, verdict];
}

export const raceRow = (work, ours, peer, theirs, needed) =>
  row(work, shown(ours), peer, shown(theirs), theirs.seconds / ours.seconds, needed);

export function printTable(header, rows) {
  const lines = [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`);
  console.log(`${lines.join("\n")}\n`);
}
