import { cpSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DIST } from "./site.ts";

/** Writes the site as a later build would be, without the wait for one: every script and style has a new name. */
export function writeNextVersion(folder, title) {
  cpSync(DIST, folder, { recursive: true, filter: (path) => !path.endsWith(".wasm") });
  const names = readdirSync(join(folder, "assets")).filter((name) => /\.(js|css)$/.test(name));
  const anyName = new RegExp(names.map((name) => name.replaceAll(".", "\\.")).join("|"), "g");
  const edit = (path, change) =>
    writeFileSync(join(folder, path), change(readFileSync(join(folder, path), "utf8")));
  const renamed = (text) => text.replace(anyName, `${title}-$&`);
  for (const name of names) {
    edit(`assets/${name}`, renamed);
    renameSync(join(folder, "assets", name), join(folder, "assets", renamed(name)));
  }
  edit("index.html", (text) => renamed(text).replace("<title>Tabfit", `<title>${title}`));
  edit("service-worker.js", (text) =>
    renamed(text).replace(/"revision":"\w+(?=","url":"index.html")/, `$&${title}`),
  );
  return folder;
}
