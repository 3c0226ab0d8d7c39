/** The part of the script that turns prepared columns into a vector of features. */
import { ownValue } from "../../base/by-name.ts";
import { quote } from "../../base/words.ts";
import type { Plan } from "../../experiment/plan.ts";
import type { ColumnEncoder } from "../../features/encoder.ts";
import type { Encoding } from "../../features/encoding.ts";
import { fitEncoders } from "../../features/fit-encoders.ts";
import type { Differences } from "./differences.ts";
import { call, define, dictionary, list, literal } from "./python.ts";

export type Family = "linear" | "tree" | "xgboost";

/** Columns that the script, or one of Spark's learners, adds. */
const RESERVED =
  "label weight fold group time place total value number watched zero source is_test " +
  "features numbers scaled prediction rawprediction probability";

const DATE_PARTS = {
  month: (column: string) => `F.date_format(col(${column}), "MMM")`,
  weekday: (column: string) => `F.date_format(col(${column}), "EEE")`,
  hour: (column: string) => `F.hour(col(${column})).cast("double")`,
};

/** A column that goes into the pipeline. */
interface Input {
  title: string;
  code: string;
  isNumber: boolean;
  buckets?: number;
}

const distinct = (inputs: Input[]) => [...new Map(inputs.map((input) => [input.code, input])).values()];

export interface Encoded {
  /** The Python function that gives the stages. */
  name: string;
  /** For each slot of a tree's vector: "q" for a quantity, "c" for a category. */
  slotTypes: string[];
}

export class Encoders {
  /** The prepared columns whose values are spelt out as levels. */
  readonly spelt = new Set<string>();
  /** By their code. Spark ML cannot take every name, so each has a plain one. */
  private readonly columns = new Map<string, Input & { name: string }>();
  private readonly functions = new Map<string, string>();
  private readonly known = new Map<string, Encoded>();

  constructor(
    private readonly plan: Plan,
    private readonly differences: Differences,
  ) {}

  /** The plain names of the columns that are categories. */
  get categories(): string[] {
    return [...this.columns.values()].filter(({ isNumber }) => !isNumber).map(({ name }) => name);
  }

  of(family: Family, encoding: Encoding): Encoded {
    const key = JSON.stringify([family, encoding]);
    if (!this.known.has(key)) this.known.set(key, this.encode(family, encoding));
    return this.known.get(key)!;
  }

  code(withTitles: boolean): string[] {
    const columns = [...this.columns.values()];
    const renamed = columns.filter(({ name, title }) => name !== title);
    return [
      define("features()", [`return ${dictionary(columns.map(({ name, code }) => [name, code]))}`]),
      ...(withTitles
        ? [`TITLES = ${dictionary(renamed.map(({ name, title }) => [name, literal(title)]))}`]
        : []),
      ...[...this.functions].map(([stages, name]) => define(`${name}()`, [`return ${stages}`])),
    ];
  }

  private nameOf(input: Input): string {
    if (this.columns.has(input.code)) return this.columns.get(input.code)!.name;
    const stem = input.title.match(/[A-Za-z0-9]+/g)?.join("_") ?? "column";
    const taken = [
      ...RESERVED.split(" "),
      ...[...this.columns.values()].map(({ name }) => name.toLowerCase()),
    ];
    let name = stem;
    for (let suffix = 1; taken.includes(name.toLowerCase()); suffix++) name = `${stem}_${suffix}`;
    this.columns.set(input.code, { ...input, name });
    return name;
  }

  private inputOf(encoder: ColumnEncoder, { buckets }: Encoding): Input {
    const feature = this.plan.data.features[encoder.input];
    const [title, column] = [feature.name, literal(feature.name)];
    if (encoder.kind === "datePart") {
      const { part } = encoder;
      return { title: `${title} (${part})`, code: DATE_PARTS[part](column), isNumber: part === "hour" };
    }
    if (encoder.kind === "levels") {
      this.spelt.add(title);
      return { title, code: `level(${column})`, isNumber: false };
    }
    const code = `${feature.kind === "number" && feature.isTime ? "seconds" : "amount"}(${column})`;
    return { title, code, isNumber: true, buckets: ownValue(buckets, title) };
  }

  /** Each term's factors. Those that can be multiplied or joined row by row already are. */
  private termsOf(encoding: Encoding): Input[][] {
    const { data, split } = this.plan;
    const plain = { ...encoding, meanAbove: 0, minLevelCount: 1 };
    const encoders = fitEncoders({ ...data, terms: undefined }, split.train, plain) as ColumnEncoder[];
    const inputsOf = (input: number) =>
      encoders.filter((encoder) => encoder.input === input).map((encoder) => this.inputOf(encoder, encoding));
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

  private noteLimits(family: Family, encoding: Encoding, terms: Input[][]): void {
    const note = (message: string) => this.differences.add("encoding", message);
    const { data, split } = this.plan;
    const fitted = fitEncoders({ ...data, terms: undefined }, split.train, encoding) as ColumnEncoder[];
    for (const { kind, input } of fitted) {
      const name = quote(data.features[input].name);
      if (kind === "mean")
        note(
          `encoding.meanAbove: ${name} stays a category, as Spark's TargetEncoder would see each row's own label.`,
        );
      if (kind === "buckets")
        note(`encoding.buckets: the edges of ${name} are approximate, and its buckets are numbered.`);
    }
    if (encoding.minLevelCount > 1)
      note("encoding.minLevelCount has no equivalent: rare levels are not pooled.");
    if (encoding.maxCategories > 0)
      note("encoding.maxCategories was applied to the data at hand, so the script's categories are fixed.");
    if (terms.some((term) => term.length > 1))
      note("Spark's Interaction multiplies numbers after imputing them, by each level's indicator.");
    if (family === "tree" && terms.flat().some(({ isNumber }) => isNumber))
      note("Spark's trees cannot learn where a missing number goes, so they get the column's mean.");
    if (family !== "linear" && terms.flat().some(({ isNumber }) => !isNumber))
      note("In trees, missing and unseen levels together are one more level.");
  }

  private encode(family: Family, encoding: Encoding): Encoded {
    const terms = this.termsOf(encoding);
    this.noteLimits(family, encoding, terms);
    const stages: string[] = [];
    const isLinear = family === "linear";
    const isPlainNumber = ({ isNumber, buckets }: Input) => isNumber && !buckets;
    const [alone, crossed] = [
      terms.filter((term) => term.length === 1).flat(),
      terms.filter((term) => term.length > 1),
    ];
    const after = (suffix: string) => (input: Input) => `${this.nameOf(input)}${suffix && `__${suffix}`}`;
    const stage = (
      name: string,
      inputs: Input[],
      from: (input: Input) => string,
      to: string,
      options = {},
    ) => {
      const [inputCols, outputCols] = [from, after(to)].map((named) => [...new Set(inputs.map(named))]);
      if (inputs.length > 0) stages.push(call(name, { inputCols, outputCols, ...options }));
    };

    // XGBoost learns where a missing number goes.
    const filled = (family === "xgboost" ? crossed : terms).flat().filter(isPlainNumber);
    stage("Imputer", filled, after(""), "filled");
    const bucketed = distinct(terms.flat()).filter(({ buckets }) => buckets);
    const numBucketsArray = bucketed.map(({ buckets }) => buckets);
    stage("QuantileDiscretizer", bucketed, after(""), "bucket", { numBucketsArray, relativeError: 0.0001 });
    const categories = terms.flat().filter((input) => !isPlainNumber(input));
    const unindexed = (input: Input) => after(input.buckets ? "bucket" : "")(input);
    const keep = { handleInvalid: "keep" };
    if (isLinear && encoding.dropLast) {
      for (const input of distinct(categories))
        stage("IndexerWithoutRarest", [input], unindexed, "index", keep);
    } else stage("StringIndexer", categories, unindexed, "index", keep);
    // What OneHotEncoder drops is the index of missing and unseen levels.
    const spread = (isLinear ? terms : crossed).flat().filter((input) => !isPlainNumber(input));
    stage("OneHotEncoder", spread, after("index"), "hot");
    const products = crossed.map((factors, index) => {
      const inputCols = factors.map((input) => after(isPlainNumber(input) ? "filled" : "hot")(input));
      stages.push(call("Interaction", { inputCols, outputCol: `term__${index}` }));
      return `term__${index}`;
    });

    const plain = alone.filter(isPlainNumber).map(after(family === "xgboost" ? "" : "filled"));
    const levels = alone.filter((input) => !isPlainNumber(input)).map(after(isLinear ? "hot" : "index"));
    let numbers = [...plain, ...products];
    if (isLinear && encoding.scale !== "none" && numbers.length > 0) {
      const columns = { inputCol: "numbers", outputCol: "scaled" };
      stages.push(
        call("VectorAssembler", { inputCols: numbers, outputCol: "numbers" }),
        encoding.scale === "standard"
          ? call("StandardScaler", { ...columns, withMean: true })
          : call("MinMaxScaler", columns),
      );
      numbers = ["scaled"];
    }
    const handleInvalid = family === "xgboost" ? "keep" : undefined;
    stages.push(
      call("VectorAssembler", { inputCols: [...numbers, ...levels], outputCol: "features", handleInvalid }),
    );

    const code = list(stages);
    const alike = [...this.functions.values()].filter((name) => name.startsWith(family)).length;
    if (!this.functions.has(code))
      this.functions.set(code, `${family}_encoders${alike > 0 ? `_${alike + 1}` : ""}`);
    if (family === "xgboost" && products.length > 0 && levels.length > 0)
      this.differences.add(
        "encoding",
        "Beside an interaction, XGBoost takes a category's index as a number.",
      );
    const slotTypes = products.length > 0 ? [] : [...plain.map(() => "q"), ...levels.map(() => "c")];
    return { name: this.functions.get(code)!, slotTypes };
  }
}
