import { readFileSync } from "node:fs";
import { join } from "node:path";
import { WORKER_FILE } from "../../src/debugger/protocol.js";
import { distFile } from "../../src/engine/dist-file.js";
import type { SupportFile } from "../../src/engine/job.js";
import { SUPPORT_FOLDER } from "../support-folder.js";

/** The function that a hooked file calls. */
export const HOOK_FUNCTION = "__hooks";

/** The name of the file that a hooked file loads. */
export const loaderName = (format: "cjs" | "mjs"): string => `arm.${format}`;

/** Whether a text may hold hooks. It needs no parsing. */
export const isHooked = (text: string): boolean => text.includes(`${SUPPORT_FOLDER}/arm.`);

// This much may end up in a bundle, so it imports nothing, and finds the rest from the running script.
const LOADER = `// Arms the debugger hooks that the running script asks for. \`codemod untrace\` removes this folder.
function arm() {
  const { argv, getBuiltinModule } = globalThis.process;
  const { dirname, join } = getBuiltinModule("path");
  const load = getBuiltinModule("module").createRequire(argv[1]);
  const main = load.resolve(argv[1]);
  for (let folder = dirname(main), last; folder !== last; last = folder, folder = dirname(folder)) {
    const file = join(folder, "${SUPPORT_FOLDER}", "hooks.cjs");
    if (getBuiltinModule("fs").existsSync(file)) return load(file).armMain(main);
  }
}

let atFirstStatement;
try {
  atFirstStatement = arm();
} catch {
  // Not Node, or no script: there is nothing to arm.
}

function ${HOOK_FUNCTION}() {
  atFirstStatement?.();
}
`;

const TYPES = `export declare function ${HOOK_FUNCTION}(label: string): void;\n`;

/** What a package with hooked files needs in its support folder. */
export function hookSupportFiles(root: string): SupportFile[] {
  const built = (name: string): string => readFileSync(distFile(name), "utf8");
  const texts = {
    "hooks.cjs": built("hooks.cjs"),
    [WORKER_FILE]: built(WORKER_FILE),
    [loaderName("cjs")]: `${LOADER}\nexports.${HOOK_FUNCTION} = ${HOOK_FUNCTION};\n`,
    [loaderName("mjs")]: `${LOADER}\nexport { ${HOOK_FUNCTION} };\n`,
    "arm.d.cts": TYPES,
    "arm.d.mts": TYPES,
  };
  return Object.entries(texts).map(([name, text]) => ({ path: join(root, SUPPORT_FOLDER, name), text }));
}
