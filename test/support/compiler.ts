import { rmSync } from "node:fs";
import { installed } from "./project.js";

/** Runs the real compiler on a project's tsconfig, and gives its errors without columns and the declarations it wrote. */
export function compile(project, flags = []) {
  const output = ["--declaration", "--emitDeclarationOnly", "--outDir", ".declarations", "--pretty", "false"];
  const { stdout, stderr } = project.run(installed(".bin/tsc"), [...output, ...flags]);
  const declarations = project.snapshot(".declarations");
  rmSync(project.path(".declarations"), { recursive: true });
  return { errors: (stdout + stderr).replace(/\((\d+),\d+\)/g, "($1)"), declarations };
}
