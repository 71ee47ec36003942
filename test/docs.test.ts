import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { blocksOf, shownOutput, stepsOf } from "./support/docs.js";
import { cli, installed, project, repository } from "./support/project.js";

const pages = [
  "README.md",
  ...readdirSync(join(repository, "docs"), { recursive: true }).map((name) => `docs/${name}`),
].filter((name) => name.endsWith(".md"));

test("the README's examples print what they show", () => {
  const shop = project();
  cpSync(join(repository, "fixtures/shop"), shop.root, { recursive: true });
  symlinkSync(installed("."), shop.path("node_modules"), "junction");
  const steps = blocksOf("../README.md").flatMap(({ language, text }) => (language === "console" ? stepsOf(text) : []));
  expect(steps).toHaveLength(6);
  for (const { line, shown } of steps) {
    const { stdout } = shop.run("sh", ["-c", `${line.replace("npx codemod", `node "${cli}"`)} 2>&1`]);
    expect(stdout, line).toMatch(shownOutput(shown));
  }
});

test("every link leads to a page and a heading that exist", () => {
  const anchors = (path) =>
    readFileSync(path, "utf8")
      .match(/^#+ .*/gm)
      .map((heading) =>
        heading
          .replace(/^#+ |[^\w -]/g, "")
          .toLowerCase()
          .replaceAll(" ", "-"),
      );
  const broken = pages.flatMap((page) => {
    const from = join(repository, page);
    const links = [...readFileSync(from, "utf8").matchAll(/\]\((?!https?:)([\w./-]*)(?:#([\w-]+))?\)/g)];
    return links.flatMap(([link, path, anchor]) => {
      const target = path ? join(dirname(from), path) : from;
      return existsSync(target) && (!anchor || anchors(target).includes(anchor)) ? [] : [`${page}: ${link}`];
    });
  });
  expect(broken).toEqual([]);
});

test("the README lists every page", () => {
  const readme = readFileSync(join(repository, "README.md"), "utf8");
  expect(pages.filter((page) => !readme.includes(`](${page})`))).toEqual(["README.md"]);
});
