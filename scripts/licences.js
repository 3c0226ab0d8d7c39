// The licences of bundled libraries. Vite's own list leaves out whatever only a worker imports.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const PACKAGE_FOLDER = /^[^\0].*\/node_modules\/(@[^/]+\/)?[^/]+/;

/** A plugin that adds the folder of each package in a bundle to `folders`. */
export const collectPackages = (folders) => ({
  name: "collect-packages",
  renderChunk(_code, { moduleIds }) {
    for (const id of moduleIds) if (PACKAGE_FOLDER.test(id)) folders.add(PACKAGE_FOLDER.exec(id)[0]);
  },
});

function sectionOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|copying|notice)/i.test(file))
    .map((file) => readFileSync(join(folder, file), "utf8").trim());
  return [`## ${name} ${version}${license ? ` (${license})` : ""}`, ...texts].join("\n\n");
}

export const licencesOf = (folders) =>
  `${["# Libraries in this package", ...[...folders].sort().map(sectionOf)].join("\n\n")}\n`;
