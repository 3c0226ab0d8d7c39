/** Free text for learners that take only numbers: the scores of a linear model of its words, out of fold. */
import { indices } from "../base/arrays.ts";
import { fingerprint } from "../base/fingerprint.ts";
import { memoised } from "../base/memoise.ts";
import { pause } from "../base/pause.ts";
import { draw } from "../base/random.ts";
import { TASKS } from "../base/task.ts";
import type { TextScore } from "../features/encoders/text.ts";
import { DEFAULT_ENCODING } from "../features/encoding.ts";
import { asCategories, type CategoryFeature, type Dataset, type Fold } from "../features/feature.ts";
import { commonestClasses, countLevels } from "../features/levels.ts";
import { dependentParts } from "../features/splits.ts";
import { mostCopies } from "../features/text/copies.ts";
import { scoreTexts } from "../features/text/weights.ts";
import { resolveParams } from "./catalogue.ts";
import type { Resources } from "./learner.ts";
import { linearLearner } from "./linear/learner.ts";
import { wordModelParams } from "./linear/recipes.ts";

/** For all rows. No training row's own label has reached its value. */
interface Scores {
  encoder: TextScore;
  values: Float64Array;
}

interface Job {
  data: Dataset;
  input: number;
  train: Int32Array;
  key: number;
}

type Control = Resources & { onProgress(fraction: number): void };

/** A multiclass target gives a score for each of this many of its commonest classes. */
const MOST_CLASSES = 32;
/** The scores are fitted in five parts; in three from this many rows × classes, and in two from this many rows. */
const [MUCH_WORK, MANY_ROWS] = [20_000, 40_000];

/** Each holds out whole groups or times, and trains on no copy of a text that it holds out. */
function innerFolds({ data, train, key }: Job, feature: CategoryFeature): Fold[] {
  const { codes } = feature;
  const work = train.length * Math.max(2, data.target.classes.length);
  const partCount = work < MUCH_WORK ? 5 : train.length < MANY_ROWS ? 3 : 2;
  const copies = countLevels(feature, train);
  const isRare = (row: number) => copies[codes[row]] <= mostCopies(train.length);
  const firsts = new Int32Array(copies.length);
  for (let place = train.length - 1; place >= 0; place--) firsts[codes[train[place]]] = place;
  const parts = data.dependence
    ? dependentParts(train, data.target, data.dependence, partCount, key)
    : train.map((row, place) => draw(key, isRare(row) ? firsts[codes[row]] : place) % partCount);
  return Array.from(indices(partCount), (part) => {
    const holdout = train.filter((_, place) => parts[place] === part);
    const held = countLevels(feature, holdout);
    const isCopy = (row: number) => isRare(row) && held[codes[row]] > 0;
    return { train: train.filter((row, place) => parts[place] !== part && !isCopy(row)), holdout };
  });
}

async function fitScores(job: Job, control: Control): Promise<Scores[]> {
  const { data, input, train, key } = job;
  const { target, rowCount } = data;
  const feature = asCategories(data.features[input]);
  const { isPerClass } = TASKS[target.task];
  const outputs = isPerClass ? commonestClasses(target, train, MOST_CLASSES).sort((a, b) => a - b) : [0];
  const isTrained = new Uint8Array(rowCount);
  for (const row of train) isTrained[row] = 1;
  const whole = { train, holdout: indices(rowCount).filter((row) => !isTrained[row]) };
  const folds = [
    whole,
    ...innerFolds(job, feature).filter((fold) => fold.train.length * fold.holdout.length > 0),
  ];
  const values = outputs.map(() => new Float64Array(rowCount));
  const encoders: TextScore[] = [];
  const params = resolveParams("linear", wordModelParams(target, train));
  await linearLearner.fit(
    {
      data: { rowCount, features: [feature], target, weights: data.weights },
      folds: folds.map((fold) => ({ train: fold.train, holdout: new Int32Array() })),
      trials: [{ params, encoding: DEFAULT_ENCODING }],
      seed: key,
      keepModels: true,
    },
    {
      ...control,
      // Its table is of no use to the next fit.
      cache: undefined,
      onLoss() {},
      async onFit(_trial, fold, outcome) {
        if ("error" in outcome) throw new Error(outcome.error);
        const [column] = outcome.model!.columns;
        if (column.kind !== "text") throw new TypeError("Expected the weights of words.");
        const { holdout } = folds[fold];
        for (const [place, output] of outputs.entries()) {
          const kept = { terms: column.terms, counts: column.counts, weights: column.weights[output] };
          const scores = scoreTexts(kept, feature, holdout);
          await pause(control.signal);
          holdout.forEach((row, at) => (values[place][row] = scores[at]));
          const ofClass = isPerClass && { class: target.classes[output] };
          if (fold === 0) encoders.push({ kind: "textScore", input, ...ofClass, ...kept });
        }
      },
    },
  );
  return encoders.map((encoder, place) => ({ encoder, values: values[place] }));
}

/** Enough for the folds of a search and of its halving rounds. */
const MOST_KEPT = 24;

const keptFor = memoised((_: CategoryFeature) => new Map<string, Promise<Scores[]>>());

/** Fitted once for all the models of a run. */
export async function textScores(job: Job, control: Control): Promise<Scores[]> {
  const { data, input, train, key } = job;
  const kept = keptFor(asCategories(data.features[input]));
  const name = await fingerprint([input, data.target, data.weights, data.dependence, train, key]);
  // Another model's fit may have been stopped.
  const earlier = await kept.get(name)?.catch(() => undefined);
  if (earlier) return earlier;
  const fitting = fitScores(job, control);
  kept.set(name, fitting);
  if (kept.size > MOST_KEPT) kept.delete([...kept.keys()][0]);
  return fitting;
}
