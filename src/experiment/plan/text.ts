/** Which columns are read as free text. */
import { InputError } from "../../base/errors.ts";
import { LIMITS, tooLarge } from "../../base/limits.ts";
import type { Notice } from "../../base/notice.ts";
import { count, quote } from "../../base/words.ts";
import { isText, type Dataset } from "../../features/feature.ts";
import type { Formula } from "../../features/formula.ts";
import { textCharacters } from "../../features/text/size.ts";
import type { Table } from "../../table/table.ts";
import { proseColumns } from "../guesses/prose.ts";
import type { Experiment } from "../spec/schema.ts";
import { requireColumn, type ColumnRole } from "./columns.ts";

export async function textColumns(
  table: Table,
  target: string,
  experiment: Experiment,
  formula?: Formula,
  signal?: AbortSignal,
) {
  const { text, categorical = [] } = experiment;
  for (const name of text ?? []) {
    requireColumn(table, name, "text");
    const refuse = (why: string) => new InputError(`text: ${quote(name)} ${why}.`);
    if (name === target) throw refuse("is the target");
    if (categorical.includes(name)) throw refuse("is also listed as categorical");
    if (table.typeOf(name) !== "text") throw refuse(`has no words: its type is ${table.typeOf(name)}`);
  }
  // A blank name stands for whatever else a dot would cross the column with.
  const isCrossed = (name: string) =>
    formula?.terms([name, ""]).some((term) => term.length > 1 && term.includes(name));
  const isOpen = (name: string) => name !== target && !categorical.includes(name) && !isCrossed(name);
  return text ?? (await proseColumns(table, signal)).filter(isOpen);
}

/** Of the features that were found to be text. */
export function textNotices({ text }: Experiment, roles: readonly ColumnRole[]): Notice[] {
  const all = text ? [] : roles.filter(({ kind }) => kind === "text");
  return all
    .filter(({ used }) => used)
    .map(({ name }) => ({
      code: "free-text",
      column: name,
      message: `${quote(name)} is read as free text: the models learn from its words.`,
      remedies: [
        {
          label: "Do not read its words",
          set: { text: all.flatMap((other) => (other.name === name ? [] : other.name)) },
        },
      ],
    }));
}

export function requireUsableText(data: Dataset): void {
  const { features, terms = [], rowCount } = data;
  const crossed = terms
    .flatMap((term) => (term.length > 1 ? term.map((input) => features[input]) : []))
    .find(isText);
  if (crossed) {
    throw new InputError(
      `formula: ${quote(crossed.name)} is free text, which cannot be part of an interaction. Make it a term by itself, or list it as categorical.`,
    );
  }
  const characters = textCharacters(data);
  if (characters <= LIMITS.textCharacters) return;
  throw tooLarge(
    `The features have ${count(characters, "character")} of free text, and Tabfit learns from at most ${count(LIMITS.textCharacters, "character")}.`,
    (rowCount * LIMITS.textCharacters) / characters,
  );
}
