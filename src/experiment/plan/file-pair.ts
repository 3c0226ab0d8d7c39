/** Tells different tables, and a training file with its test file, from the parts of one table. */
import { isInputError } from "../../base/errors.ts";
import { foldedName } from "../../base/words.ts";
import { tablesAmong } from "../../io/archive/member.ts";
import { openSource } from "../../io/open-source.ts";
import { areDifferent } from "../../prepare/related/propose.ts";

/** By the files' places. */
export interface FilePair {
  train: number[];
  second: number[];
  /** The headings of a sample submission beside them. */
  submission?: string[];
}

interface Named {
  place: number;
  role?: "train" | "test" | "validation" | "submission";
  columns: string[];
}

const ROLES = [
  ["submission", /^submissions?$/],
  ["train", /^train(ing)?(set|data)?$/],
  ["test", /^(test(ing)?|holdout)(set|data)?$/],
  ["validation", /^(val|valid|validation)$/],
] as const;

/** The last word that tells, as in `blood-test-train.csv`, `XTest.csv` or `adult.test`. */
function roleOf(name: string): Named["role"] {
  const words = name
    .replace(/([a-z])([A-Z])|([A-Z])([A-Z][a-z])/g, "$1$3 $2$4")
    .toLowerCase()
    .split(/[^a-z]+/);
  return words.flatMap((word) => ROLES.find(([, pattern]) => pattern.test(word))?.[0] ?? []).at(-1);
}

/** None for a file that cannot be read. */
export async function headingsOf(file: Blob): Promise<string[]> {
  try {
    return (await openSource(file, { options: {} })).names;
  } catch (error) {
    // Opening it will say what is wrong.
    if (isInputError(error)) return [];
    throw error;
  }
}

function lacksOneOf({ columns: fewer }: Named, { columns: all }: Named): boolean {
  const present = new Set(all.map(foldedName));
  return (
    fewer.length > 0 &&
    fewer.length === all.length - 1 &&
    fewer.every((name) => present.has(foldedName(name)))
  );
}

function secondAmong(tables: readonly Named[]): Named[] {
  const having = (role: Named["role"]) => tables.filter((table) => table.role === role);
  const [named = []] = [having("test"), having("validation")].filter(({ length }) => length > 0);
  const hasTraining = having("train").length > 0;
  // One month among many may well have "test" in its name.
  if (named.length > 0 && named.length < tables.length && (hasTraining || tables.length === 2)) return named;
  if (tables.length !== 2) return [];
  const lacking = tables.filter((table, at) => lacksOneOf(table, tables[1 - at]));
  return lacking.length === 0 && having("train").length === 1 ? having(undefined) : lacking;
}

/** Undefined for files that are one table, or else no pair. */
export async function pairOf(files: readonly File[]): Promise<FilePair | undefined> {
  const members = files.map((content, place) => ({ name: content.name, content, place }));
  const all = tablesAmong(members).map(({ name, place }): Named => ({
    place,
    role: roleOf(name),
    columns: [],
  }));
  const sample = all.length > 2 ? all.find(({ role }) => role === "submission") : undefined;
  const tables = all.filter((table) => table !== sample);
  for (const table of [...(tables.length === 2 ? tables : []), ...(sample ? [sample] : [])])
    table.columns = await headingsOf(files[table.place]);
  const second = secondAmong(tables);
  if (second.length === 0) return undefined;
  const places = (some: readonly Named[]) => some.map(({ place }) => place);
  const train = tables.filter((table) => !second.includes(table));
  return { train: places(train), second: places(second), submission: sample?.columns };
}

type Headed = { name: string; columns: string[] };

/** Numbered files of one width are meant as one table, though a heading has changed. */
const areParts = (a: Headed, b: Headed) =>
  a.columns.length === b.columns.length && a.name.replace(/\d+/g, "") === b.name.replace(/\d+/g, "");

/** The files' places, table by table. A table's parts stay together, and with its test file. */
export async function tablesIn(files: readonly File[]): Promise<number[][]> {
  const members = files.map((content, place) => ({ name: content.name, content, place }));
  const tables = new Set(tablesAmong(members));
  const headed = [];
  for (const member of members) {
    const columns = tables.has(member) ? await headingsOf(member.content) : [];
    // The reader's own names, for a file with no header, tell nothing.
    headed.push({ ...member, columns: columns[1] === "c2" ? [] : columns });
  }
  const groups: (typeof headed)[] = [];
  // The widest stands for its table, as the others may each lack some of its columns.
  for (const file of headed.sort((a, b) => b.columns.length - a.columns.length)) {
    const group = groups.find(
      ([widest]) => areParts(widest, file) || !areDifferent(widest.columns, file.columns),
    );
    if (group) group.push(file);
    else groups.push([file]);
  }
  return groups
    .map((group) => group.map(({ place }) => place).sort((a, b) => a - b))
    .sort((a, b) => a[0] - b[0]);
}
