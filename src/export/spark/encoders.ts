/** The part of the script that turns prepared columns into a vector of features. */
import { ownValue } from "../../base/by-name.ts";
import { quote } from "../../base/words.ts";
import type { Plan } from "../../experiment/plan/plan.ts";
import { givesNumbers, type ColumnEncoder } from "../../features/encoder.ts";
import type { Encoding } from "../../features/encoding.ts";
import { fitColumn } from "../../features/fit-encoders.ts";
import { kindOf } from "../../features/from-table.ts";
import { LEAST_ROWS } from "../../features/text/slots.ts";
import { mostTerms } from "../../features/text/vocabulary.ts";
import type { Differences } from "./differences.ts";
import { FeatureColumns, type Input } from "./feature-columns.ts";
import { define, enclosed, keywords, list, literal } from "./python.ts";

/** The learners that want their features in the same form. */
export type Consumer = "linear" | "glm" | "tree" | "xgboost";

const DATE_PARTS = {
  dayOfYear: (column: string) => `F.dayofyear(col(${column})).cast("double")`,
  month: (column: string) => `F.date_format(col(${column}), "MMM")`,
  weekday: (column: string) => `F.date_format(col(${column}), "EEE")`,
  hour: (column: string) => `F.hour(col(${column})).cast("double")`,
};

const MOST_TREE_WORDS = 500;
/** Of all texts together. Spark's generalised linear models take 4,096 slots. */
const MOST_GLM_TERMS = 2000;

const isLinearFor = (consumer: Consumer) => consumer === "linear" || consumer === "glm";

/** How Spark's nearest equivalent differs. */
const DIFFERENCES: Record<ColumnEncoder["kind"], ((column: string) => string) | null> = {
  number: null,
  levels: null,
  datePart: null,
  text: (column) =>
    `Spark reads ${column} as plain TF-IDF, without favouring the words that tell the target. Its linear models get words, pairs and pieces of words, which need standardization off; its trees get the ${MOST_TREE_WORDS} commonest words in place of a score.`,
  textLength: null,
  textScore: null,
  mean: (column) =>
    `encoding.meanAbove: ${column} stays a category, as Spark's TargetEncoder would see each row's own label.`,
  buckets: (column) =>
    `encoding.buckets: the edges of ${column} are approximate, and its buckets are numbered.`,
};

/** A stage of the pipeline. Its columns are written out last, when every column has its name. */
interface Stage {
  name: string;
  inputCols?: string[];
  outputCols?: string[];
  options: Record<string, unknown>;
}

const textStages = (name: string, vocabSize: number): Stage[] => [
  {
    name: "CountVectorizer",
    options: { inputCol: name, outputCol: `${name}__tf`, vocabSize, minDF: LEAST_ROWS },
  },
  { name: "IDF", options: { inputCol: `${name}__tf`, outputCol: `${name}__idf` } },
  { name: "Normalizer", options: { inputCol: `${name}__idf`, outputCol: `${name}__tfidf` } },
];

/** With fewer values than this in a fold here, one of Spark's folds may have none. */
const FEW_VALUES = 10;

/** In order of time, a column may also begin later than the data at hand shows. */
function mayLackValues({ data, split, folds, dependence }: Plan): boolean {
  if (dependence && "times" in dependence) return true;
  return [split, ...folds].some(({ train }) =>
    data.features.some((feature) => {
      const isPresent = (row: number) =>
        feature.kind === "number" ? !Number.isNaN(feature.values[row]) : feature.codes[row] >= 0;
      let present = 0;
      return !train.some((row) => isPresent(row) && ++present >= FEW_VALUES);
    }),
  );
}

const distinct = (inputs: Input[]) => [...new Map(inputs.map((input) => [input.code, input])).values()];

export interface Encoded {
  /** The Python function that gives the stages. */
  name: string;
  /** For each slot of a tree's vector: "q" for a quantity, "c" for a category. */
  slotTypes: string[];
  /** For each of a tree's first slots, which are the plain numbers: its `monotone`, or 0. */
  signs: number[];
}

export class Encoders {
  /** The prepared columns whose values are spelt out as levels. */
  readonly spelt = new Set<string>();
  readonly columns = new FeatureColumns();
  /** By their stages, as JSON. */
  private readonly functions = new Map<string, { name: string; stages: Stage[] }>();
  private readonly known = new Map<string, Encoded>();

  constructor(
    private readonly plan: Plan,
    private readonly differences: Differences,
  ) {}

  of(consumer: Consumer, encoding: Encoding): Encoded {
    const key = JSON.stringify([consumer, encoding]);
    if (!this.known.has(key)) this.known.set(key, this.encode(consumer, encoding));
    return this.known.get(key)!;
  }

  code(): string[] {
    const stageCode = ({ name, options, ...columns }: Stage) => {
      const lists = Object.entries(columns).map(([key, names]) => `${key}=${this.columns.namesCode(names)}`);
      return enclosed(`${name}(`, [...lists, ...keywords(options)], ")");
    };
    return [...this.functions.values()].map(({ name, stages }) =>
      define(`${name}()`, [`return ${list(stages.map(stageCode))}`]),
    );
  }

  private inputOf(encoder: ColumnEncoder, { buckets }: Encoding, consumer: Consumer): Input {
    const feature = this.plan.data.features[encoder.input];
    const [title, column] = [feature.name, literal(feature.name)];
    switch (encoder.kind) {
      case "datePart": {
        const code = DATE_PARTS[encoder.part](column);
        return { title: `${title} (${encoder.part})`, code, isNumber: givesNumbers(encoder) };
      }
      case "text":
      case "textScore":
        return {
          title,
          code: `${isLinearFor(consumer) ? "ngrams" : "words"}(${column})`,
          isNumber: false,
          isText: true,
        };
      case "textLength": {
        const code = `F.log1p(F.coalesce(F.length(col(${column})), F.lit(0)))`;
        return { title: `${title} (log length)`, code, isNumber: true };
      }
      case "levels":
      case "mean":
        this.spelt.add(title);
        return { title, code: `level(${column})`, isNumber: false };
      case "number":
      case "buckets": {
        const code = `${feature.kind === "number" && feature.isTime ? "seconds" : "amount"}(${column})`;
        return {
          title,
          code,
          isNumber: true,
          buckets: ownValue(buckets, title),
          monotone: feature.kind === "number" ? feature.monotone : undefined,
        };
      }
    }
  }

  private fitted(encoding: Encoding): ColumnEncoder[][] {
    const { data, split } = this.plan;
    return data.features.map((_, input) =>
      fitColumn({ ...data, terms: undefined }, input, split.train, encoding),
    );
  }

  /** Each term's factors. Those that can be multiplied or joined row by row already are. */
  private termsOf(encoding: Encoding, consumer: Consumer): Input[][] {
    const { data } = this.plan;
    const fitted = this.fitted({ ...encoding, meanAbove: 0, minLevelCount: 1 });
    const inputsOf = (input: number) =>
      fitted[input].map((encoder) => this.inputOf(encoder, encoding, consumer));
    return (data.terms ?? data.features.map((_, input) => [input])).flatMap((term) => {
      if (term.length === 1) return inputsOf(term[0]).map((input) => [input]);
      const factors = term.map((input) => inputsOf(input)[0]);
      const [{ isNumber }] = factors;
      if (factors.some((factor) => factor.buckets || factor.isNumber !== isNumber)) return [factors];
      const codes = factors.map(({ code }) => code);
      const code = isNumber ? codes.join(" * ") : `F.concat(${codes.join(', F.lit(":"), ')})`;
      return [[{ title: factors.map(({ title }) => title).join(":"), code, isNumber }]];
    });
  }

  private noteLimits(consumer: Consumer, encoding: Encoding, terms: Input[][]): void {
    const note = (message: string) => this.differences.add("encoding", message);
    const { data } = this.plan;
    const fitted = this.fitted(encoding).flat();
    for (const { kind, input } of fitted) {
      const difference = DIFFERENCES[kind]?.(quote(data.features[input].name));
      if (difference) note(difference);
    }
    const isMeanUnseen = encoding.meanAbove > 0 && fitted.every(({ kind }) => kind !== "mean");
    if (isMeanUnseen && data.features.some((feature) => kindOf(feature) === "category"))
      note("encoding.meanAbove has no equivalent: a category keeps all its levels, however many.");
    if (encoding.trend !== "none")
      note("encoding.trend has no equivalent: the model is fitted without a line in time.");
    if (encoding.minLevelCount > 1)
      note("encoding.minLevelCount has no equivalent: rare levels are not pooled.");
    if (encoding.maxCategories > 0)
      note("encoding.maxCategories was applied to the data at hand, so the script's categories are fixed.");
    if (terms.some((term) => term.length > 1))
      note("Spark's Interaction multiplies numbers after imputing them, by each level's indicator.");
    if (consumer === "tree" && terms.flat().some(({ isNumber }) => isNumber))
      note("Spark's trees cannot learn where a missing number goes, so they get the column's mean.");
    if (!isLinearFor(consumer) && terms.flat().some(({ isNumber }) => !isNumber))
      note("In trees, missing and unseen levels together are one more level.");
  }

  private encode(consumer: Consumer, encoding: Encoding): Encoded {
    const all = this.termsOf(encoding, consumer);
    const terms = all.filter(([{ isText }]) => !isText);
    this.noteLimits(consumer, encoding, terms);
    const stages: Stage[] = [];
    const { columns } = this;
    const isLinear = isLinearFor(consumer);
    const isPlainNumber = ({ isNumber, buckets }: Input) => isNumber && !buckets;
    const alone = terms.filter((term) => term.length === 1).flat();
    const crossed = terms.filter((term) => term.length > 1);
    const after = (suffix: string) => (input: Input) => `${columns.nameOf(input)}${suffix && `__${suffix}`}`;
    const stage = (
      name: string,
      inputs: Input[],
      from: (input: Input) => string,
      to: string,
      options = {},
    ) => {
      const [inputCols, outputCols] = [from, after(to)].map((named) => [...new Set(inputs.map(named))]);
      if (inputs.length > 0) stages.push({ name, inputCols, outputCols, options });
    };

    const isLenient = mayLackValues(this.plan);
    const fitted = (name: string) => (isLenient ? `lenient(${name})` : name);

    // XGBoost learns where a missing number goes.
    const filled = (consumer === "xgboost" ? crossed : terms).flat().filter(isPlainNumber);
    stage(fitted("Imputer"), columns.listedFirst(filled), after(""), "filled");
    const bucketed = distinct(terms.flat()).filter(({ buckets }) => buckets);
    const numBucketsArray = bucketed.map(({ buckets }) => buckets);
    stage(fitted("QuantileDiscretizer"), bucketed, after(""), "bucket", {
      numBucketsArray,
      relativeError: 0.0001,
    });
    const categories = columns.listedFirst(terms.flat().filter((input) => !isPlainNumber(input)));
    const unindexed = (input: Input) => after(input.buckets ? "bucket" : "")(input);
    const keep = { handleInvalid: "keep" };
    if (isLinear && encoding.dropLast) {
      for (const input of distinct(categories))
        stage("IndexerWithoutRarest", [input], unindexed, "index", keep);
    } else stage(fitted("StringIndexer"), categories, unindexed, "index", keep);
    // What OneHotEncoder drops is the index of missing and unseen levels.
    const spread = (isLinear ? terms : crossed).flat().filter((input) => !isPlainNumber(input));
    stage("OneHotEncoder", columns.listedFirst(spread), after("index"), "hot");
    const products = crossed.map((factors, index) => {
      const inputCols = factors.map((input) => after(isPlainNumber(input) ? "filled" : "hot")(input));
      stages.push({ name: "Interaction", inputCols, options: { outputCol: `term__${index}` } });
      return `term__${index}`;
    });

    const ordered = columns.listedFirst(alone);
    const plain = ordered.filter(isPlainNumber).map(after(consumer === "xgboost" ? "" : "filled"));
    const levels = ordered.filter((input) => !isPlainNumber(input)).map(after(isLinear ? "hot" : "index"));
    let numbers = [...plain, ...products];
    if (isLinear && encoding.scale !== "none" && numbers.length > 0) {
      const options = { inputCol: "numbers", outputCol: "scaled" };
      stages.push(
        { name: "VectorAssembler", inputCols: numbers, options: { outputCol: "numbers" } },
        encoding.scale === "standard"
          ? { name: "StandardScaler", options: { ...options, withMean: true } }
          : { name: "MinMaxScaler", options },
      );
      numbers = ["scaled"];
    }
    const texts = all
      .flat()
      .filter(({ isText }) => isText)
      .map(after(""));
    const linearTerms =
      consumer === "glm" ? Math.floor(MOST_GLM_TERMS / texts.length) : mostTerms(this.plan.target);
    const vocabSize = isLinear ? linearTerms : MOST_TREE_WORDS;
    stages.push(...texts.flatMap((name) => textStages(name, vocabSize)));
    const vectors = texts.map((name) => `${name}__tfidf`);
    const handleInvalid = consumer === "xgboost" ? "keep" : undefined;
    const options = { outputCol: "features", handleInvalid };
    stages.push({ name: "VectorAssembler", inputCols: [...numbers, ...levels, ...vectors], options });

    const key = JSON.stringify(stages);
    const alike = [...this.functions.values()].filter(({ name }) => name.startsWith(consumer)).length;
    if (!this.functions.has(key))
      this.functions.set(key, { name: `${consumer}_encoders${alike > 0 ? `_${alike + 1}` : ""}`, stages });
    const hasVectors = products.length + vectors.length > 0;
    if (consumer === "xgboost" && hasVectors && levels.length > 0)
      this.differences.add(
        "encoding",
        "Beside an interaction or free text, XGBoost takes a category's index as a number.",
      );
    const slotTypes = hasVectors ? [] : [...plain.map(() => "q"), ...levels.map(() => "c")];
    const signs = ordered.filter(isPlainNumber).map(({ monotone = 0 }) => monotone);
    return { name: this.functions.get(key)!.name, slotTypes, signs };
  }
}
