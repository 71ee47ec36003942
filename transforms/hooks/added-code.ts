import { NO_COVERAGE, noLineCoverage } from "../coverage-marks.js";
import { ESLINT_WITNESS } from "../lint-marks.js";
import { SUPPORT_FOLDER } from "../support-folder.js";
import { HOOKS_FILE } from "./support.js";

/** The function that a hooked file calls first, and ends with. */
export const HOOK_FUNCTION = "__hooks";

/** Keeps the function's lines out of coverage. */
export const NO_LINE_COVERAGE = noLineCoverage(14);

/** What varies in the function. */
export interface HookFunction {
  name: string;
  /** Whether the file gets a comment that turns ESLint off. */
  silenced: boolean;
  /** The script that runs this file, from the package's root, if the file is not run itself. */
  launcher: string | undefined;
}

/**
 * The lines of the function. It imports nothing, so the file loads wherever it did, and it searches upward from the
 * running script, so a build at any depth finds the hooks. A script in node_modules is a test runner or the like.
 */
export function hookFunction({ name, silenced, launcher }: HookFunction): string[] {
  const values = ["main", "label", ...(launcher === undefined ? [] : [JSON.stringify(launcher)])];
  return [
    `${NO_LINE_COVERAGE} ${NO_COVERAGE}`,
    `function ${name}(label = "") {${silenced ? ` ${ESLINT_WITNESS}` : ""}`,
    "  // Added by `codemod hooks`, removed by `codemod untrace`.",
    '  for (let up = "./"; up.length < 40; up += "../") {',
    "    try {",
    "      const { process, Bun, Deno } = Object(globalThis);",
    "      if (!process || Bun || Deno) return;",
    '      const from = process.getBuiltinModule("module").createRequire;',
    "      const main = from(process.argv[1]).resolve(process.argv[1]);",
    '      if (main.includes("node_modules")) return;',
    `      from(main)(\`\${up}${SUPPORT_FOLDER}/${HOOKS_FILE}\`).armMain(${values.join(", ")})();`,
    "      return;",
    "    } catch {}",
    "  }",
    "}",
  ];
}
