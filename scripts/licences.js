// The licences of bundled libraries. Vite's own list leaves out whatever only a worker imports.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const PACKAGE_FOLDER = /^[^\0].*\/node_modules\/(@[^/]+\/)?[^/]+/;

/** A plugin that adds the folder of each package in a bundle to `folders`. */
export const collectPackages = (folders) => ({
  name: "collect-packages",
  renderChunk(_code, { moduleIds }) {
    for (const id of moduleIds) if (PACKAGE_FOLDER.test(id)) folders.add(PACKAGE_FOLDER.exec(id)[0]);
  },
});

function sectionOf(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|copying|notice)/i.test(file))
    .map((file) => readFileSync(join(folder, file), "utf8").trim());
  if (texts.length === 0) {
    const holder = author?.name ?? author ?? `the authors of ${name}`;
    texts.push(
      `Copyright ${holder}. It comes with no licence file; the terms of ${license} stand in full under other libraries here.`,
    );
  }
  return [`## ${name} ${version}${license ? ` (${license})` : ""}`, ...texts].join("\n\n");
}

export const licencesOf = (folders) =>
  `${["# Libraries in Tabfit", ...[...folders].sort().map(sectionOf)].join("\n\n")}\n`;

/** The service worker has a build of its own, which ends after the site's. */
export const serviceWorkerPackages = () =>
  new Set(
    ["core", "precaching", "routing", "strategies"].map((part) =>
      fileURLToPath(new URL(`../node_modules/workbox-${part}`, import.meta.url)),
    ),
  );

/** A plugin that writes the licences of `folders` beside the site. */
export const writeLicences = (folders) => ({
  name: "write-licences",
  generateBundle() {
    this.emitFile({ type: "asset", fileName: "licences.txt", source: licencesOf(folders) });
  },
});
