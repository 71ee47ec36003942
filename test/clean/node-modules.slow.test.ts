import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { parse } from "jsonc-parser";
import { expect, test } from "vitest";
import { installed, project } from "../support/project.js";
import { resolveConfig } from "./judges.js";

/** The empty fields that npm ignores. Written out again, so that a wider profile fails this test. */
const IGNORED =
  /^(\w*[dD]ependencies|peerDependenciesMeta|scripts|engines|keywords|contributors|directories|publishConfig|config|overrides|bin|os|cpu|description|author)$/;
const meaningOf = (text) =>
  Object.entries(parse(text)).filter(
    ([key, value]) =>
      !(IGNORED.test(key) && (value === null || (typeof value === "object" && Object.keys(value).length === 0))),
  );

test("on a copy of every package.json and tsconfig in node_modules, it refuses none and changes no meaning", () => {
  const names = readdirSync(installed("."), { recursive: true }).filter((name) =>
    /^(package|[tj]sconfig.*)\.json$/.test(basename(name)),
  );
  // Folders named node_modules are skipped, so the nested ones get another name.
  const originals = names.map((name) => [
    join("copy", name.replaceAll("node_modules", "nested")),
    readFileSync(installed(name), "utf8"),
  ]);
  const folder = project(Object.fromEntries(originals));
  const meanings = () =>
    originals.map(([name]) =>
      basename(name) === "package.json" ? meaningOf(folder.read(name)) : resolveConfig(folder.path(name)),
    );

  const before = meanings();
  const { status, stdout } = folder.codemod(["clean", "copy"]);
  const [cleaned, unchanged] = /^(\d+) files cleaned .*, (\d+) unchanged$/m.exec(stdout).slice(1).map(Number);
  expect([status, cleaned > 0, cleaned + unchanged]).toEqual([0, true, names.length]);
  expect(meanings()).toEqual(before);
  expect(folder.codemod(["clean", "copy", "--check"]).status).toBe(0);
});
