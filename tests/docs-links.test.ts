import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const SOURCE_FOLDERS = ["api", "app", "bench", "cli", "e2e", "scripts", "src", "tests"];

const read = (path: string) => readFileSync(join(ROOT, path), "utf8");
const proseOf = (page: string) => read(page).replaceAll(/^```.*?^```/gms, "");
const filesIn = (folder: string, name: RegExp) =>
  readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" })
    .filter((path) => name.test(path))
    .map((path) => join(folder, path));

/** As GitHub makes them from headings. */
const anchorsOf = (page: string) =>
  Array.from(proseOf(page).matchAll(/^#+ (.+)$/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replaceAll(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );

const linksOf = (page: string) =>
  Array.from(proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g), ([, path, anchor]) => ({
    page,
    target: path ? join(dirname(page), path) : page,
    anchor,
  }));

const pages = filesIn("docs", /\.md$/);

test("every relative link in the README and the docs leads to a file and a heading", () => {
  const broken = ["README.md", ...pages]
    .flatMap(linksOf)
    .filter(
      ({ target, anchor }) =>
        !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor)),
    );
  expect(broken).toEqual([]);
});

test("the README lists every page", () => {
  expect(linksOf("README.md").map(({ target }) => target)).toEqual(expect.arrayContaining(pages));
});

test("every page that the source names exists", () => {
  const sources = SOURCE_FOLDERS.flatMap((folder) => filesIn(folder, /\.(tsx?|js|py|wgsl)$/));
  const named = ["eslint.config.js", ...sources].flatMap((source) =>
    Array.from(read(source).matchAll(/\bdocs\/[\w/-]+\.md/g), ([page]) => ({ source, page })),
  );
  expect(named).not.toEqual([]);
  expect(named.filter(({ page }) => !existsSync(join(ROOT, page)))).toEqual([]);
});
