/** What a step declares. The page loads the declarations too, so Zod and the evaluator are handed to them. */
import type { z } from "zod";
import type { Column } from "../table/column.ts";
import type { Table } from "../table/table.ts";
import type { GroupPlan, JoinPlan, NamedSummary } from "./related/summaries.ts";
import type { KeptStep, Schemas } from "./schemas.ts";

export interface StepContext {
  /** The step's own, drawn from the experiment's. */
  seed: number;
  evaluate(expression: string): Promise<Column>;
  rowsWhere(condition: string): Promise<Int32Array>;
  settleJoin<Step extends JoinPlan>(step: Step): Promise<Step>;
  join(step: JoinPlan): Promise<Table>;
  settleGroup<Step extends GroupPlan>(step: Step): Promise<Step>;
  group(step: GroupPlan): Promise<Table>;
}

export interface Lineage {
  rows: "same" | "fewer" | "copied" | "grouped";
  /** The columns whose values it uses. */
  reads: string[];
  /** Computed from those that it reads. Each replaces any column of its name. */
  makes: string[];
  renames: { from: string; to: string }[];
  drops: string[];
  /** The columns that it makes of each key's rows, in another `table` or its own. A group leaves only these and its keys. */
  gathers?: { table?: string; keys: string[]; columns: NamedSummary[] };
}

/** How to say what a step said before the steps above it were edited. */
export interface Renamer {
  column(name: string): string;
  columns(names: readonly string[]): string[];
  expression(source: string): string;
  /** For a column that the step adds: another name, if a renamed column has taken this one. */
  added(name: string): string;
  /** For a column that the step adds or replaces. */
  written(name: string): string;
}

export interface StepDefinition<Step> {
  title: string;
  describe(step: Step): string;
  /** Fills in what the step leaves to the data. The result is what is applied and kept, and its lineage is whole. */
  settle?(step: Step, context: StepContext): Promise<Step>;
  apply(step: Step, table: Table, context: StepContext): Table | Promise<Table>;
  /** `names` are the columns before it. It never throws, so that a faulty step can be shown and edited. */
  lineage(step: Step, names: readonly string[]): Pick<Lineage, "rows"> & Partial<Lineage>;
  renamed(step: Step, renamer: Renamer): Step;
  /** What a model keeps, to give new rows the columns that the step makes or renames. Null if there are none, or it gathers them. */
  inModel: ((step: Step, names: readonly string[]) => KeptStep) | null;
  /** What a row must meet to stay. Above a group they shape its summaries, so a model keeps them. */
  conditions?(step: Step, names: readonly string[]): string[];
  /** For a step that can do without some of the columns that it names, as in a test file. */
  narrowed?(step: Step, isThere: (name: string) => boolean): Step;
}

export const defineStep = <Schema extends z.ZodType>(
  definition: { schema(z: Schemas): Schema } & StepDefinition<z.infer<Schema>>,
) => definition;
