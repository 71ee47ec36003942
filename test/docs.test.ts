import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { blocksOf } from "./support/docs.js";
import { cli, installed, project, repository } from "./support/project.js";

const pages = ["README.md", ...readdirSync(join(repository, "docs")).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith(".md"),
);
const untimed = (text) => text.replace(/\([\d.]+(µs|ms|s)\)/g, "(time)");

test("the README's first example prints what it shows", () => {
  const shop = project();
  cpSync(join(repository, "fixtures/shop"), shop.root, { recursive: true });
  const steps = blocksOf("../README.md")[0].text.split(/^\$ /m).slice(1);
  expect(steps).toHaveLength(4);
  for (const step of steps) {
    const [line] = step.split("\n");
    const command = line.replace("npx codemod", `node "${cli}"`).replace("tsx", installed("tsx/dist/loader.mjs"));
    expect(untimed(shop.run("sh", ["-c", `${command} 2>&1`]).stdout)).toBe(untimed(step.slice(line.length + 1)));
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
