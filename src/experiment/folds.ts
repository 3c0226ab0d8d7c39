/** Makes the validation folds, and says before the run where the rows are too few for them. */
import { InputError } from "../base/errors.ts";
import type { Notice } from "../base/notice.ts";
import { Stream, streamKey } from "../base/random.ts";
import { count, quote, quoteList } from "../base/words.ts";
import type { Fold, Target } from "../features/feature.ts";
import { categoriesOf } from "../features/from-table.ts";
import { compareCodePoints } from "../features/levels.ts";
import type { Table } from "../table/table.ts";
import { foldsFrom, holdOut, kFolds } from "../tuning/splits.ts";
import { requireColumn } from "./columns.ts";
import { DEFAULT_FOLDS, DEFAULT_SEED } from "./defaults.ts";
import type { Experiment } from "./schema.ts";
import { classCounts } from "./target.ts";

/** Folds × rows: each fold keeps its own list of rows. */
const MOST_FOLD_ROWS = 200_000_000;
const MOST_COLUMN_FOLDS = 100;

const NO_VALIDATION = 'set validation to "none"';

function columnFolds(table: Table, name: string, train: Int32Array): Fold[] {
  requireColumn(table, name, "validation.foldColumn");
  const column = table.column(name);
  const { codes, levels } = categoriesOf(column);
  const used = new Set(train.map((row) => codes[row]));
  if (used.has(-1)) {
    throw new InputError(
      `validation.foldColumn: ${quote(name)} has missing cells, and every training row needs a fold.`,
    );
  }
  if (used.size < 2 || used.size > MOST_COLUMN_FOLDS) {
    throw new InputError(
      `validation.foldColumn: ${quote(name)} has ${count(used.size, "value")} in the training rows; it needs from 2 to ${MOST_COLUMN_FOLDS}.`,
    );
  }
  const isNumeric = column.type === "integer" || column.type === "number";
  const order = [...used].sort((a, b) =>
    isNumeric ? Number(levels[a]) - Number(levels[b]) : compareCodePoints(levels[a], levels[b]),
  );
  return foldsFrom(
    train,
    train.map((row) => order.indexOf(codes[row])),
    order.length,
  );
}

/** Each fold needs a row, and for a binary target a row of each class. A count that the user did not set gives way. */
function foldCountFor(
  asked: number | undefined,
  target: Target,
  train: Int32Array,
  notices: Notice[],
): number {
  const wanted = asked ?? DEFAULT_FOLDS;
  const counts = classCounts(target, train);
  const rarest = target.task === "binary" ? counts.reduce((a, b) => (b.count <= a.count ? b : a)) : undefined;
  const most = rarest?.count ?? train.length;
  if (wanted * train.length > MOST_FOLD_ROWS && wanted > DEFAULT_FOLDS) {
    throw new InputError(
      `validation.folds: ${wanted} folds of ${count(train.length, "row")} will not fit in memory. Use fewer.`,
    );
  }
  if (most >= wanted) {
    const rare = counts.filter((entry) => entry.count < wanted).map(({ label }) => label);
    if (rare.length > 0) {
      const message = `There are fewer training rows than folds of ${quoteList(rare)}, so some folds lack them and their scores are rough. Merge rare classes, or use fewer folds.`;
      notices.push({ code: "rare-class", message });
    }
    return wanted;
  }
  const shortage = `${rarest ? `The class ${quote(rarest.label)} has` : "There are"} only ${count(most, "training row")}, too few for ${wanted} folds.`;
  if (most < 2) throw new InputError(`${shortage} Add rows, use no test set, or ${NO_VALIDATION}.`);
  if (asked !== undefined)
    throw new InputError(`${shortage} Use ${most} folds, add rows, or ${NO_VALIDATION}.`);
  notices.push({
    code: rarest ? "rare-class" : "few-rows",
    message: `${shortage} ${most} folds are used, and the scores are rough.`,
  });
  return most;
}

export function validationFolds(
  table: Table,
  target: Target,
  train: Int32Array,
  experiment: Experiment,
  notices: Notice[],
): Fold[] {
  const { validation = {}, seed = DEFAULT_SEED } = experiment;
  const key = streamKey(seed, Stream.folds);
  const present = classCounts(target, train).filter((entry) => entry.count > 0);
  if (present.length === 1) {
    throw new InputError(
      `Every training row is of the class ${quote(present[0].label)}. Change the split, or add rows of another class.`,
    );
  }
  if (validation === "none") return [];
  if ("foldColumn" in validation) return columnFolds(table, validation.foldColumn, train);
  if (!("trainRatio" in validation))
    return kFolds(train, target, foldCountFor(validation.folds, target, train, notices), key);
  const fold = holdOut(train, target, 1 - validation.trainRatio, key);
  if (fold.holdout.length > 0) return [fold];
  throw new InputError(
    `validation.trainRatio: ${validation.trainRatio} of ${count(train.length, "row")} leaves none to validate on. Lower it, or ${NO_VALIDATION}.`,
  );
}
