/** Decides which columns are features. */
import { gather } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import type { Notice } from "../../base/notice.ts";
import { quote, quoteList } from "../../base/words.ts";
import type { Feature } from "../../features/feature.ts";
import { featureOf, type FeatureSpec } from "../../features/from-table.ts";
import { ancestorsOf, relativesOf } from "../../prepare/lineage.ts";
import { isMissing, missingCount, takeRows, type Column } from "../../table/column.ts";
import { countDistinct } from "../../table/distinct.ts";
import { levelCounts } from "../../table/levels.ts";
import type { Table } from "../../table/table.ts";
import type { Experiment } from "../spec/schema.ts";
import { namesRank } from "../structure/names.ts";

export interface ColumnRole {
  name: string;
  used: boolean;
  kind: FeatureSpec["kind"];
  /** Why a column is left out unless asked for, in a few words. */
  reason?: string;
}

export interface Objection {
  /** Present when the user did not ask for this, and so is told. */
  code?: string;
  reason: string;
}

/** With fewer values than this, a column's being all different says little. */
const LEAST_IDENTIFIERS = 20;

/** With more, a column identifies rows even if each value is on a few of them, as an order's number on its lines. */
const MANY_LEVELS = 1000;

/** A whole-number column that is all different may still be a measurement, so its name must agree. */
function isNamedLikeAnIdentifier(name: string): boolean {
  const words = name.replace(/([a-z])([A-Z])/g, "$1 $2").toLowerCase();
  return /(^|[^a-z])(p?id|uu?id|key|ref|index|idx|no|num|number|row|order|serial|code)$|^(unnamed|rownames|id[^a-z])/.test(
    words,
  );
}

/** Of the cells in `rows` that are not missing. */
function countValues(column: Column, rows: Int32Array): { filled: number; distinct: number } {
  const taken = takeRows(column, rows);
  const filled = rows.length - missingCount(taken);
  if (taken.type !== "text") return { filled, distinct: countDistinct(taken.values) };
  return { filled, distinct: levelCounts(taken).reduce((used, count) => used + Number(count > 0), 0) };
}

/** Data frames are saved with their row numbers first, under no heading, which the reader names c1. */
const isUnnamedIndex = (name: string, rawNames: string[]) =>
  name === "c1" && rawNames[0] === name && rawNames[1] !== "c2";

const COUNTER = {
  code: "identifier",
  reason: "It looks like a counter: it gives each row a number of its own",
};

/** Amounts that were drawn from so narrow a range would have met this many times. */
const LEAST_EXPECTED_TIES = 6;

/** Whole numbers that never repeat though they lie close together have been handed out, whatever their heading. */
function isCounter(column: Column, rows: Int32Array): boolean {
  if (column.type !== "integer") return false;
  const values = gather(column.values, rows);
  let [min, max, filled] = [Infinity, -Infinity, 0];
  for (let at = 0; at < values.length; at++) {
    if (values[at] < min) min = values[at];
    if (values[at] > max) max = values[at];
    filled += Number(!Number.isNaN(values[at]));
  }
  const range = max - min + 1;
  if (filled < LEAST_IDENTIFIERS || range < filled || filled ** 2 / (2 * range) < LEAST_EXPECTED_TIES)
    return false;
  return countDistinct(values) === filled;
}

function objectionToValues(name: string, { table, rawNames, text, rows }: Columns): Objection | undefined {
  const column = table.column(name);
  const cells = column.type === "text" ? column.codes : column.values;
  if (rows.every((row) => Object.is(cells[row], cells[rows[0]]))) {
    return isMissing(column, rows[0])
      ? { code: "empty-column", reason: "It has no values" }
      : { code: "constant-column", reason: "It has the same value in every row" };
  }
  if (text.includes(name)) return undefined;
  const isNamedSo = isNamedLikeAnIdentifier(name) || isUnnamedIndex(name, rawNames);
  if (!isNamedSo && !namesRank(name) && isCounter(column, rows)) return COUNTER;
  if (column.type !== "text" && !(column.type === "integer" && isNamedSo)) return undefined;
  if (column.type === "text" && column.levels.length < LEAST_IDENTIFIERS) return undefined;
  const { filled, distinct } = countValues(column, rows);
  const leastShare = distinct > MANY_LEVELS ? 0.25 : column.type === "text" ? 0.75 : 0.95;
  if (distinct < LEAST_IDENTIFIERS || distinct < leastShare * filled) return undefined;
  return { code: "identifier", reason: "It looks like an identifier: few rows share a value" };
}

/** Throws the table's own message, which offers the nearest name, and adds the key that the name came from. */
export function requireColumn(table: Table, name: string, key: string): void {
  try {
    table.typeOf(name);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${key}: ${error.message}`) : error;
  }
}

function objectionsToRoles(target: string | undefined, experiment: Partial<Experiment>, rawNames: string[]) {
  const { prepare: steps = [], validation, weightColumn, exposureColumn, exclude = [] } = experiment;
  const objections = new Map<string, Objection>();
  if (target !== undefined) {
    const sources = ancestorsOf(target, steps, rawNames);
    for (const name of relativesOf(target, steps, rawNames)) {
      const reason = sources.has(name)
        ? "The target is derived from it"
        : "It is derived from the target, or from the target's source";
      objections.set(name, { code: "target-source", reason });
    }
  }
  if (typeof validation === "object" && "foldColumn" in validation) {
    objections.set(validation.foldColumn, { reason: "It assigns the folds" });
  }
  if (typeof validation === "object" && "groupColumn" in validation && validation.groupColumn !== undefined) {
    objections.set(validation.groupColumn, { reason: "It assigns the groups" });
  }
  if (weightColumn !== undefined) objections.set(weightColumn, { reason: "It holds the row weights" });
  if (exposureColumn !== undefined) objections.set(exposureColumn, { reason: "It is the exposure" });
  for (const name of exclude) objections.set(name, { reason: "It is excluded" });
  return objections;
}

export interface Columns {
  table: Table;
  /** The file's columns, before the steps. */
  rawNames: string[];
  /** The columns of free text. */
  text: string[];
  /** The training rows. */
  rows: Int32Array;
  /** Has the last word on what the values, and nothing that the experiment says, hold against a column. */
  overrule?(name: string, objection: Objection | undefined): Objection | undefined;
}

/** Every column but the target; the features that the experiment lists come first, in its order. */
export function columnRoles(
  { table, rawNames, text, rows, overrule = (_, objection) => objection }: Columns,
  target: string | undefined,
  experiment: Partial<Experiment>,
  notices: Notice[],
): ColumnRole[] {
  const { features, exclude = [], categorical = [], numeric = [] } = experiment;
  for (const [key, names] of Object.entries({ features: features ?? [], exclude, categorical, numeric })) {
    for (const name of names) requireColumn(table, name, key);
  }
  if (target !== undefined && features?.includes(target)) {
    throw new InputError(
      `The target ${quote(target)} is also among the features, where it would give the answer away.`,
    );
  }
  const objections = objectionsToRoles(target, experiment, rawNames);
  const names = [...new Set([...(features ?? []), ...table.names])].filter((name) => name !== target);
  const ofValues = (name: string) => {
    const objection = objectionToValues(name, { table, rawNames, text, rows });
    return overrule(name, numeric.includes(name) && objection?.code === "identifier" ? undefined : objection);
  };
  const found = names.map((name) => objections.get(name) ?? ofValues(name));
  // With nothing else to learn from, it is the counter that was meant.
  const needsCounter = found.every(Boolean);
  return names.map((name, at) => {
    const { code, reason }: Partial<Objection> =
      (needsCounter && found[at] === COUNTER ? undefined : found[at]) ?? {};
    const isBarred = exclude.includes(name) || name === experiment.exposureColumn;
    const used = features ? features.includes(name) && !isBarred : reason === undefined;
    if (code && !features)
      notices.push({ code, column: name, message: `${quote(name)} is left out. ${reason}.` });
    if (used && code === "target-source") {
      notices.push({
        code: "target-leak",
        column: name,
        serious: true,
        message: `${quote(name)} may give the answer away. ${reason}.`,
      });
    }
    if (used && code === "identifier") {
      const message = `${quote(name)} is a feature, but looks like an identifier. What a model learns from it is unlikely to hold for new rows.`;
      notices.push({ code: "identifier-feature", column: name, message });
    }
    const isCategory = table.typeOf(name) === "text" || categorical.includes(name);
    return { name, used, kind: text.includes(name) ? "text" : isCategory ? "category" : "number", reason };
  });
}

/** `table` may have a test file's rows, and so only the columns that it has too. */
export function usedFeatures(table: Table, roles: readonly ColumnRole[]): Feature[] {
  const used = roles.filter((role) => role.used);
  const absent = used.map(({ name }) => name).filter((name) => !table.has(name));
  if (absent.length > 0)
    throw new InputError(`The test file lacks ${quoteList(absent)}, which the models learn from.`);
  if (used.length > 0) return used.map((role) => featureOf(table, role));
  const others =
    roles.length > 0 ? `Choose among ${quoteList(roles.map(({ name }) => name))}` : "Add a column";
  const why = roles[0]?.reason ? ` (${quote(roles[0].name)} is left out. ${roles[0].reason}.)` : "";
  throw new InputError(`There is no feature to learn from. ${others}.${why}`);
}
