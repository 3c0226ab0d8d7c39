/** The part of the script that prepares the rows. */
import type { DataPlan, Supervision } from "../../experiment/plan/plan.ts";
import { columnsOf, withExactNames } from "../../expression/columns.ts";
import { evaluate, givesDate } from "../../expression/evaluate.ts";
import { columnsJoined } from "../../pipeline/gathering.ts";
import { lineageOf } from "../../prepare/catalogue.ts";
import { replayFor } from "../../prepare/lineage.ts";
import type { Summary } from "../../prepare/related/summaries.ts";
import { joinedTables } from "../../prepare/related/tables.ts";
import type { Step, StepOf } from "../../prepare/step.ts";
import type { Table } from "../../table/table.ts";
import type { Differences } from "./differences.ts";
import type { FeatureColumns } from "./feature-columns.ts";
import { define, enclosed, keywords, list, literal } from "./python.ts";
import { quirksOf } from "./quirks.ts";
import { readingCode } from "./reading.ts";

const clashInCase = (names: readonly string[]) =>
  new Set(names.map((name) => name.toLowerCase())).size < names.length;

/** Follows the columns through the steps. */
export class Preparation {
  /** Every name that a step reads. */
  readonly needed = new Set<string>();
  /** Those that an expression reads, or that are renamed. */
  readonly computedWith = new Set<string>();
  /** Spark takes `Age` and `age` for one column, unless it is told to mind case everywhere. */
  readonly mindsCase: boolean;
  private readonly steps: Step[];
  private readonly lines: string[];
  /** Every name that a column ever has. */
  private readonly allNames: string[];
  /** The columns as they stand, without rows. */
  private table: Table;
  private readonly dateColumns = new Set<string>();
  private hasRowNumbers = false;
  private readonly tables: Map<string, ReturnType<typeof readingCode>>;

  constructor(
    private readonly plan: DataPlan & Partial<Pick<Supervision, "target">>,
    private readonly differences: Differences,
  ) {
    this.steps = plan.steps.filter(({ enabled }) => enabled !== false);
    this.table = plan.source.table.take(new Int32Array());
    const made = this.steps
      .map((step) => lineageOf(step))
      .flatMap(({ makes, renames, gathers }) => [
        ...makes,
        ...renames.map(({ to }) => to),
        ...(gathers?.columns ?? []).map(({ name }) => name),
      ]);
    this.allNames = [...new Set([...this.names, ...made])];
    // Each class names a column of probabilities.
    this.mindsCase = clashInCase(this.allNames) || clashInCase(plan.target?.classes ?? []);
    this.tables = this.tablesCode();
    this.lines = plan.steps.flatMap((step, at) =>
      step.enabled === false ? [] : `rows = ${this.follow(step, at)}`,
    );
  }

  /** An expression over the columns as they stand, as a Python string. */
  expression(source: string): string {
    for (const name of columnsOf(source, this.names)) this.computeWith(name);
    for (const message of quirksOf(source, this.table, this.dateColumns))
      this.differences.add("steps", message);
    return literal(this.mindsCase ? withExactNames(source, this.names) : source);
  }

  code(features: readonly string[], columns: FeatureColumns) {
    const { steps, inputs } = replayFor(features, this.steps, this.plan.source.table.names);
    let source = "source row";
    const taken = this.allNames.map((name) => name.toLowerCase());
    while (taken.includes(source)) source += "_";
    const derived = steps.map((step) => `rows = ${this.replay(step)}`);
    const defined = (name: string, lines: string[], about: string[] = []) =>
      lines.length > 0 ? [define(`${name}(rows)`, [...about, ...lines, "return rows"])] : [];
    return {
      constants: [
        "# All that scoring needs, and a name that no column has.",
        `INPUTS, SOURCE = ${columns.titlesCode(inputs)}, ${literal(source)}`,
      ],
      code: [
        ...[...this.tables.values()].flatMap(({ code }) => code),
        ...defined("prepare", this.lines),
        ...defined("derive_features", derived, ['"""The steps that scoring repeats."""']),
      ],
    };
  }

  private get names(): string[] {
    return this.table.names;
  }

  private computeWith(name: string): void {
    this.needed.add(name);
    this.computedWith.add(name);
  }

  private tablesCode() {
    const codes = [...joinedTables(this.steps).keys()].map((name, at) => {
      const needed = new Set(columnsJoined(this.steps, name));
      const columns = { titlesCode: (titles: readonly string[]) => list(titles.map(literal)) };
      const wanted = { needed, exact: needed, columns, suffix: `_${at + 2}` };
      return [name, readingCode(this.plan.source.related!.get(name)!, wanted, this.differences)] as const;
    });
    return new Map(codes);
  }

  private gather(step: StepOf<"join" | "group">): string {
    const columns = `columns=${list(step.columns!.map(({ name, summary, of }: Summary) => literal([name, summary, of])))}`;
    if (step.step === "group") return enclosed("group(", ["rows", literal(step.by), columns], ")");
    if (step.columns!.length === 0) return "rows";
    const { table, on, otherOn = on, time, otherTime, byDay, exactKeys } = step;
    const other = `related(${literal(table)}, ${this.tables.get(table)!.how})`;
    const options = keywords({
      time: time || undefined,
      other_time: otherTime,
      by_day: byDay || undefined,
      exact_keys: exactKeys || undefined,
    });
    return enclosed("join(", ["rows", other, literal(on), literal(otherOn), ...options, columns], ")");
  }

  /** One of the steps that scoring repeats. */
  private replay(step: Step): string {
    if (step.step === "join" || step.step === "group") return this.gather(step);
    if (step.step === "filter") return `rows.filter(${literal(step.where)})`;
    const { column, expression } = step as StepOf<"derive">;
    return `derive(rows, ${literal(column)}, ${literal(expression)})`;
  }

  private follow(step: Step, at: number): string {
    for (const name of lineageOf(step, this.names).reads) this.needed.add(name);
    switch (step.step) {
      case "filter":
        return `rows.filter(${this.expression(step.where)})`;
      case "derive": {
        const expression = this.expression(step.expression);
        if (givesDate(step.expression, this.table)) this.dateColumns.add(step.column);
        else this.dateColumns.delete(step.column);
        this.table = this.table.withColumn(step.column, evaluate(step.expression, this.table));
        return `derive(rows, ${literal(step.column)}, ${expression})`;
      }
      case "drop":
        this.table = this.table.select(this.names.filter((name) => !step.columns.includes(name)));
        return `rows.drop(*${literal(step.columns)})`;
      case "rename":
        this.computeWith(step.column);
        if (this.dateColumns.delete(step.column)) this.dateColumns.add(step.to);
        this.table = this.table
          .withColumn(step.to, this.table.column(step.column))
          .select(this.names.map((name) => (name === step.column ? step.to : name)));
        return `rows.withColumnRenamed(${literal(step.column)}, ${literal(step.to)})`;
      case "dropMissing":
        return `drop_missing(rows, ${step.columns ? literal(step.columns) : "rows.columns"})`;
      case "join":
      case "group":
        for (const name of lineageOf(step).reads) this.computeWith(name);
        if (step.columns!.some(({ summary }) => summary === "value"))
          this.differences.add(
            "steps",
            "Where a key should have one value and has several, the script takes the last.",
          );
        this.table = this.plan.gathered.get(at)!.shape;
        return this.gather(step);
      case "sample": {
        this.differences.add("steps", "Spark's sample draws other rows, and about as many.");
        const seed = step.seed ?? this.plan.seed;
        const { withReplacement = false, fraction } = step;
        const share = Number.isInteger(fraction) ? `${fraction}.0` : fraction;
        // A row's copies share its number, which keeps them on one side of every split.
        const isFirstToCopy = withReplacement && !this.hasRowNumbers;
        this.hasRowNumbers ||= withReplacement;
        const numbered = isFirstToCopy ? ".withColumn(SOURCE, F.monotonically_increasing_id())" : "";
        return `rows${numbered}.sample(${literal(withReplacement)}, ${share}, ${seed})`;
      }
    }
  }
}
