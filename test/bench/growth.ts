import { rmSync } from "node:fs";
import { cli } from "../support/project.js";
import { race, shown } from "./measure.js";

const repeat = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const classOf = (methods) =>
  `export class A {\n${repeat(methods, (n) => `  m${n}(a: number) {\n    return this.m0(a + ${n});\n  }\n`).join("")}}\n`;
const manyFiles = (count) => Object.fromEntries(repeat(count, (n) => [`grow/${n % 50}/a${n}.ts`, classOf(10)]));
const oneClass = (methods) => ({ "grow/a.ts": classOf(methods) });
const oneObject = (keys) => ({
  "grow/a.json": `{${repeat(keys, (n) => `"key${n}":${n % 10 ? n : null}`).join(",\n")}}`,
});

const WORK = [
  ["`trace`, files of ten methods", 300, manyFiles, ["trace", "grow"]],
  ["`trace`, methods in one class", 4000, oneClass, ["trace", "grow"]],
  ["`untrace`, methods in one class", 4000, oneClass, ["untrace", "grow"], ["trace", "grow"]],
  ["`clean`, keys in one object", 100_000, oneObject, ["clean", "grow/a.json"]],
];

/** Each kind of work at one size and at ten times that. */
export function benchGrowth(project) {
  return WORK.map(([work, size, files, args, prepare]) => {
    const sized = (count) => ({
      command: [process.execPath, cli, ...args],
      before() {
        rmSync(project.path("grow"), { recursive: true, force: true });
        project.write({ "grow/package.json": "{}", ...files(count) });
        if (prepare) project.codemod(prepare);
      },
    });
    const { small, large } = race(project, { small: sized(size), large: sized(size * 10) }, 3);
    return [
      work,
      size.toLocaleString("en"),
      shown(small),
      shown(large),
      `${(large.seconds / small.seconds).toFixed(1)}×`,
    ];
  });
}
