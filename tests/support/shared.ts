import { existsSync } from "node:fs";
import { resolve } from "node:path";

const folder = resolve(process.env.TABFIT_SHARED ?? resolve(import.meta.dirname, "../../../shared"));

/** Public data sets and Spark's results for them, which are not part of the repository. */
export const sharedPath = (path) => resolve(folder, path);

export const sharedIsAbsent = !existsSync(folder);

/** For `describe.skipIf`: says in one line why `name` is skipped. */
export function lacksShared(name) {
  if (sharedIsAbsent) console.warn(`Skipped "${name}": no reference data at ${folder} (set TABFIT_SHARED).`);
  return sharedIsAbsent;
}
