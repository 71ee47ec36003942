import { readdirSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { isInstalled, isWithin, upwards } from "../../files/paths.js";
import { isFile, readObject } from "../../files/read-json.js";
import { memoized } from "../../memoized.js";
import type { ProjectConfig } from "./config.js";
import type { ProjectLayout } from "./layout.js";

/** A folder that a build writes to, and one that it may be built from. */
type Build = [output: string, source: string];

const OUTPUT = /(?:\.d\.([cm]?)ts|\.([cm]?)jsx?)$/;

/** Where bundlers put their files, in a package.json that points to one. */
const BUNDLED = /"(?:\.\/)?((?:dist|build|lib|out|esm?|cjs|types)(?:\/(?:esm?|cjs|mjs|types|src))?)\//g;

/** Traces built files back to their sources, whether or not the build has run. */
export class Outputs {
  readonly #buildsIn = memoized((folder: string): Build[] => {
    const configs = namesIn(folder).filter((name) => /^tsconfig(?:\..+)?\.json$/.test(name));
    const { main, module, types, typings, exports, imports } = readObject(join(folder, "package.json")) ?? {};
    const bundled = [...JSON.stringify([main, module, types, typings, exports, imports]).matchAll(BUNDLED)];
    return [
      ...configs.flatMap((name) => buildsOf(this.layout.config(join(folder, name)))),
      ...bundled.map(([, output]): Build => [join(folder, output as string), join(folder, "src")]),
    ];
  });

  readonly #buildsAround = memoized((folder: string): Build[] => {
    const top = this.layout.packageOf(folder);
    const folders = [...upwards(folder)].filter((one) => top === undefined || isWithin(top, one));
    return folders
      .flatMap((one) => this.#buildsIn(one))
      .filter(([output, source]) => isWithin(output, folder) && !isWithin(output, source));
  });

  constructor(
    private readonly layout: ProjectLayout,
    private readonly exists: (path: string) => boolean = isFile,
  ) {}

  /** The source that a build makes this file from, if it is such a file. The path must have no links in it. */
  sourceOf(path: string): string | undefined {
    const ending = OUTPUT.exec(path);
    if (!ending || isInstalled(path)) return undefined;
    const [stem, format] = [path.slice(0, ending.index), ending[1] || ending[2] || ""];
    const beside = [`${stem}.${format}ts`, `${stem}.tsx`].find(this.exists);
    if (beside) return beside;
    const endings = [`${format}ts`, "ts", "tsx", `${format}js`, "js", "jsx"];
    for (const [output, source] of this.#buildsAround(dirname(path))) {
      const base = join(source, relative(output, stem));
      const found = [base, join(base, "index")]
        .flatMap((one) => endings.map((end) => `${one}.${end}`))
        .find(this.exists);
      if (found) return found;
    }
    return undefined;
  }
}

function buildsOf({ path = "", options, folders }: ProjectConfig): Build[] {
  const common = [...upwards([...folders][0] ?? path)].find((above) =>
    [...folders].every((one) => isWithin(above, one)),
  );
  const sources = options.rootDir ? [resolve(options.rootDir)] : [dirname(path), common ?? dirname(path)];
  return [options.declarationDir, options.outDir].flatMap((output) =>
    output ? sources.map((one): Build => [resolve(output), one]) : [],
  );
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}
