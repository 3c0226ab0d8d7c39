/** The part of the script that prepares the rows. */
import type { Plan } from "../../experiment/plan.ts";
import { columnsOf, withExactNames } from "../../expression/columns.ts";
import { stepsFor } from "../../prepare/lineage.ts";
import type { Step } from "../../prepare/step.ts";
import type { Differences } from "./differences.ts";
import type { FeatureColumns } from "./feature-columns.ts";
import { define, literal } from "./python.ts";

const QUIRKS: [pattern: RegExp, message: string][] = [
  [/\b(rand|randn|random)\s*\(/i, "Spark draws other random numbers for rand and randn."],
  [
    /\b(date_add|dateadd|date_sub)\s*\(/i,
    "Spark's date_add and date_sub refuse a column of days until it is wrapped in int().",
  ],
];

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
  private names: string[];

  constructor(
    private readonly plan: Plan,
    private readonly differences: Differences,
  ) {
    this.steps = (plan.experiment.prepare ?? []).filter(({ enabled }) => enabled !== false);
    this.names = [...plan.source.table.names];
    const made = this.steps.flatMap((step) =>
      step.step === "derive" ? step.column : step.step === "rename" ? step.to : [],
    );
    const all = [...new Set([...this.names, ...made])];
    this.mindsCase = new Set(all.map((name) => name.toLowerCase())).size < all.length;
    this.lines = this.steps.map((step) => `rows = ${this.follow(step)}`);
  }

  /** An expression over the columns as they stand, as a Python string. */
  expression(source: string): string {
    for (const name of columnsOf(source, this.names)) this.computeWith(name);
    for (const [pattern, message] of QUIRKS) if (pattern.test(source)) this.differences.add("steps", message);
    return literal(this.mindsCase ? withExactNames(source, this.names) : source);
  }

  code(features: readonly string[], columns: FeatureColumns) {
    const rawNames = this.plan.source.table.names;
    const { steps, inputs } = stepsFor(features, this.steps, rawNames);
    let source = "source row";
    const taken = [...rawNames, ...steps.map(({ column }) => column)].map((name) => name.toLowerCase());
    while (taken.includes(source)) source += "_";
    const derived = steps.map(
      ({ column, expression }) => `rows = derive(rows, ${literal(column)}, ${literal(expression)})`,
    );
    const defined = (name: string, lines: string[], about: string[] = []) =>
      lines.length > 0 ? [define(`${name}(rows)`, [...about, ...lines, "return rows"])] : [];
    return {
      constants: [
        "# All that scoring needs, and a name that no column has.",
        `INPUTS, SOURCE = ${columns.titlesCode(inputs)}, ${literal(source)}`,
      ],
      code: [
        ...defined("prepare", this.lines),
        ...defined("derive_features", derived, ['"""The steps that scoring repeats."""']),
      ],
    };
  }

  private computeWith(name: string): void {
    this.needed.add(name);
    this.computedWith.add(name);
  }

  private follow(step: Step): string {
    switch (step.step) {
      case "filter":
        return `rows.filter(${this.expression(step.where)})`;
      case "derive": {
        const expression = this.expression(step.expression);
        this.names = [...new Set([...this.names, step.column])];
        return `derive(rows, ${literal(step.column)}, ${expression})`;
      }
      case "drop":
        this.names = this.names.filter((name) => !step.columns.includes(name));
        return `rows.drop(*${literal(step.columns)})`;
      case "rename":
        this.computeWith(step.column);
        this.names = this.names.map((name) => (name === step.column ? step.to : name));
        return `rows.withColumnRenamed(${literal(step.column)}, ${literal(step.to)})`;
      case "dropMissing":
        for (const name of step.columns ?? this.names) this.needed.add(name);
        return `drop_missing(rows, ${step.columns ? literal(step.columns) : "rows.columns"})`;
      case "sample": {
        this.differences.add("steps", "Spark's sample draws other rows, and about as many.");
        const seed = step.seed ?? this.plan.seed;
        const { withReplacement = false, fraction } = step;
        const share = Number.isInteger(fraction) ? `${fraction}.0` : fraction;
        return `rows.sample(${literal(withReplacement)}, ${share}, ${seed})`;
      }
    }
  }
}
