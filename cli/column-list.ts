import { InputError } from "../src/base/errors.ts";
import { quote } from "../src/base/words.ts";
import type { ColumnChoice } from "../src/pipeline/row-choice.ts";

/** The items of `--columns`. One that holds a comma is quoted, as in CSV. */
export function listedColumns(text: string): string[] {
  const item = /\s*(?:"((?:[^"]|"")*)"\s*|([^,]*))(,|$)/y;
  const items: string[] = [];
  for (let isLast = false; !isLast;) {
    const [, quoted, plain, end] = item.exec(text)!;
    items.push(quoted?.replaceAll('""', '"') ?? plain.trim());
    isLast = end === "";
  }
  if (!items.includes("")) return items;
  throw new InputError(`--columns must be names such as Id,prediction, not ${quote(text)}.`);
}

/** `HEADING=COLUMN` renames a column, unless one is called just that. */
export function columnChoice(item: string, names: readonly string[]): ColumnChoice {
  const splits = [...item.matchAll(/(?<=.)=/g)].map(({ index }) => ({
    heading: item.slice(0, index),
    name: item.slice(index + 1),
  }));
  const choices = [{ name: item }, ...splits];
  return choices.find(({ name }) => names.includes(name)) ?? choices[choices.length - 1];
}
