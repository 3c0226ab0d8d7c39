/** Makes the validation folds, and says before the run where the rows are too few for them. */
import { gather, indices } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import type { Notice } from "../base/notice.ts";
import { draw, Stream, streamKey } from "../base/random.ts";
import { compareCodePoints } from "../base/sort.ts";
import { count, quote, quoteList } from "../base/words.ts";
import type { Fold, Target } from "../features/feature.ts";
import { categoriesOf } from "../features/from-table.ts";
import { countLevels } from "../features/levels.ts";
import type { Table } from "../table/table.ts";
import { foldsFrom, groupCount, groupFolds, kFolds, timeFolds } from "../tuning/splits.ts";
import { requireColumn } from "./columns.ts";
import { DEFAULT_FOLDS, DEFAULT_SEED } from "./defaults.ts";
import { rowDependenceOf, type RowDependence } from "./dependence.ts";
import { holdOutShare } from "./test-split.ts";
import type { Experiment } from "./schema.ts";
import { classCounts } from "./target.ts";

const NO_VALIDATION = 'set validation to "none"';

function columnFolds(table: Table, name: string, train: Int32Array): Fold[] {
  requireColumn(table, name, "validation.foldColumn");
  const column = table.column(name);
  const { codes, levels } = categoriesOf(column);
  const trainCodes = gather(codes, train);
  const counts = countLevels({ kind: "category", name, codes, levels }, train);
  const used = [...levels.keys()].filter((code) => counts[code] > 0);
  if (trainCodes.includes(-1)) {
    throw new InputError(
      `validation.foldColumn: ${quote(name)} has missing cells, and every training row needs a fold.`,
    );
  }
  if (used.length < 2 || used.length > LIMITS.columnFolds) {
    throw new InputError(
      `validation.foldColumn: ${quote(name)} has ${count(used.length, "value")} in the training rows; it needs from 2 to ${LIMITS.columnFolds}.`,
    );
  }
  const isNumeric = column.type === "integer" || column.type === "number";
  const order = used.sort((a, b) =>
    isNumeric ? Number(levels[a]) - Number(levels[b]) : compareCodePoints(levels[a], levels[b]),
  );
  const foldOfCode = new Int32Array(levels.length);
  order.forEach((code, fold) => (foldOfCode[code] = fold));
  return foldsFrom(train, gather(foldOfCode, trainCodes), order.length);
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
  if (most >= wanted) {
    const rare = counts.filter((entry) => entry.count < wanted).map(({ label }) => label);
    if (rare.length > 0) {
      const message = `There are fewer training rows than folds of ${quoteList(rare)}, so some folds lack them and their scores are rough. Merge rare classes, or use fewer folds.`;
      notices.push({ code: "rare-class", message });
    }
    return wanted;
  }
  const shortage = `${rarest ? `The class ${quote(rarest.label)} has` : "There are"} only ${count(most, "training row")}, too few for ${wanted} folds.`;
  if (most < 2) throw new InputError(`${shortage} Add rows, or ${NO_VALIDATION}.`);
  if (asked !== undefined)
    throw new InputError(`${shortage} Use ${most} folds, add rows, or ${NO_VALIDATION}.`);
  notices.push({
    code: rarest ? "rare-class" : "few-rows",
    message: `${shortage} ${most} folds are used, and the scores are rough.`,
  });
  return most;
}

function leaveOneOut(train: Int32Array): Fold[] {
  if (train.length < 2 || train.length > LIMITS.leaveOneOutRows) {
    throw new InputError(
      `validation: leave-one-out fits a model for each row, so it takes from 2 to ${count(LIMITS.leaveOneOutRows, "training row")}, not ${train.length}. Use folds.`,
    );
  }
  return foldsFrom(train, indices(train.length), train.length);
}

function dependentFolds(
  dependence: RowDependence,
  train: Int32Array,
  foldCount: number,
  key: number,
): Fold[] {
  const name = dependence.column === undefined ? "the sample" : quote(dependence.column);
  if ("groups" in dependence) {
    const groups = groupCount(train, dependence.groups);
    if (groups >= foldCount) return groupFolds(train, dependence.groups, foldCount, key);
    throw new InputError(
      `validation: ${name} has ${count(groups, "group")} in the training rows, too few for ${foldCount} folds.`,
    );
  }
  const folds = timeFolds(train, dependence.times, foldCount);
  if (folds.every((fold) => fold.train.length > 0 && fold.holdout.length > 0)) return folds;
  throw new InputError(
    `validation.timeColumn: ${name} has too few different times for ${foldCount} folds. Use fewer folds.`,
  );
}

export function validationFolds(
  table: Table,
  target: Target,
  train: Int32Array,
  experiment: Experiment,
  notices: Notice[],
): Fold[] {
  const { validation = {}, seed = DEFAULT_SEED } = experiment;
  const present = classCounts(target, train).filter((entry) => entry.count > 0);
  if (present.length === 1) {
    throw new InputError(
      `Every training row is of the class ${quote(present[0].label)}. Change the split, or add rows of another class.`,
    );
  }
  if (validation === "none") return [];
  if ("foldColumn" in validation) return columnFolds(table, validation.foldColumn, train);
  const dependence = rowDependenceOf(table, experiment);
  if ("leaveOneOut" in validation) {
    if (!dependence) return leaveOneOut(train);
    throw new InputError(
      "validation: after sampling with replacement, a row that is left out may have a copy in training. Use folds.",
    );
  }
  const { repeats = 1 } = validation;
  const keys = Array.from({ length: repeats }, (_, repeat) => draw(streamKey(seed, Stream.folds), repeat));
  const asked = "trainRatio" in validation ? 1 : (validation.folds ?? DEFAULT_FOLDS);
  if (asked * repeats > DEFAULT_FOLDS && asked * repeats * train.length > LIMITS.foldRows) {
    throw new InputError(
      `validation: ${asked * repeats} folds of ${count(train.length, "row")} will not fit in memory. Use fewer.`,
    );
  }
  if ("trainRatio" in validation) {
    const folds = keys.map((key) => holdOutShare(train, target, dependence, 1 - validation.trainRatio, key));
    if (folds.every((fold) => fold.train.length > 0 && fold.holdout.length > 0)) return folds;
    throw new InputError(
      `validation.trainRatio: ${validation.trainRatio} of ${count(train.length, "row")} leaves one side empty. Change it, or ${NO_VALIDATION}.`,
    );
  }
  if (dependence) return keys.flatMap((key) => dependentFolds(dependence, train, asked, key));
  if (validation.folds === train.length) return leaveOneOut(train);
  const foldCount = foldCountFor(validation.folds, target, train, notices);
  return keys.flatMap((key) => kFolds(train, target, foldCount, key));
}
