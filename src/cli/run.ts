import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { CodemodError } from "../engine/errors.js";
import type { Job, Origin, ProjectStep } from "../engine/job.js";
import { isComponent } from "../engine/transform/component.js";
import { isScript } from "../engine/transform/parse.js";
import { isProjectTransform } from "../engine/transform/project/define.js";
import { editCommand } from "./edit-command.js";

export default editCommand({
  name: "run",
  describe: "Run your own transforms",
  operand: "transform",
  examples: [
    ["$0 run ./rename.ts 'src/**/*.ts'", "Run one transform"],
    ["$0 run ./rename.ts src --option to=Cart", "Give it an option"],
    ["$0 run some-package/transform src", "Run one from an installed package"],
    ["$0 run ./a.ts --next ./b.ts src --dry-run", "Preview two, in order"],
  ],
  flags: {
    next: { type: "string", array: true, normalize: true, describe: "Another transform, to run afterwards (repeats)" },
    option: { type: "string", array: true, describe: "key=value for the transforms (repeats)" },
    exclude: { type: "string", array: true, describe: "Leave out these files or globs (repeats)" },
  },
  async job({ next = [], option = [], exclude }, first: string, patterns: string[]): Promise<Job> {
    const options = Object.fromEntries(option.map(parseOption));
    const { loadTransform, locateTransform } = await import("../engine/transform/load-transform.js");
    const located = [first, ...next].map(locateTransform);
    const paths = located.map(({ path }) => path);
    if (patterns.length > 1 && !paths.includes(resolve(patterns[0] as string))) refuseTransform(patterns[0] as string);
    const steps: ProjectStep[] = [];
    for (const { path, name } of located) steps.push({ transform: await loadTransform(path, name), options });
    const own = new Set([...paths, ...paths.map((path) => realpathSync(path))]);
    const wantsComponents = steps.some(({ transform }) => transform.components);
    // A component that only a folder brought in is for the transforms that asked for such files.
    const named = new Set<string>();
    const isWhole = steps.some(({ transform }) => isProjectTransform(transform));
    return {
      verb: "changed",
      steps: isWhole ? [] : (steps as Job["steps"]),
      projectSteps: isWhole ? steps : undefined,
      exclude,
      foreign: true,
      selects(path: string, origin: Origin): boolean {
        if (origin !== "folder") named.add(path);
        return !own.has(path) && (origin !== "folder" || isScript(path) || (wantsComponents && isComponent(path)));
      },
      isOwn: (path: string): boolean => own.has(path),
      appliesTo: ({ components }, path: string): boolean =>
        components === true || !isComponent(path) || named.has(path),
      whySkipped: (): string => "it is a transform of this run",
    };
  },
});

function parseOption(option: string): [string, string] {
  const [, key, value] = /^([^=]+)=(.*)$/s.exec(option) ?? [];
  if (key === undefined || value === undefined) throw new CodemodError(`--option takes key=value, not "${option}"`);
  return [key, value];
}

/** `codemod run a.ts b.ts src` would edit b.ts with a.ts, which is hardly what was meant. */
function refuseTransform(pattern: string): void {
  const isFile = isScript(pattern) && existsSync(pattern) && statSync(pattern).isFile();
  if (
    isFile &&
    /^(?:export default|module\.exports =) define(?:Project)?Transform\b/m.test(readFileSync(pattern, "utf8"))
  ) {
    throw new CodemodError(`${pattern} is a transform, but stands among the files to edit`, {
      hint: `To run it, write --next ${pattern}. To edit it, name it last.`,
    });
  }
}
