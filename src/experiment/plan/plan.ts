/** What is settled about a run before any model is fitted. `plan-run.ts` makes it. */
import type { Notice } from "../../base/notice.ts";
import type { Dataset, Dependence, Fold, Target } from "../../features/feature.ts";
import type { ReadResult } from "../../io/read-table.ts";
import type { MetricName } from "../../metrics/names.ts";
import type { Prepared } from "../../prepare/apply.ts";
import type { Step } from "../../prepare/step.ts";
import type { Table } from "../../table/table.ts";
import type { Experiment, ModelSpec } from "../spec/schema.ts";
import type { Series } from "../structure/series.ts";
import type { Choices } from "./choices.ts";
import type { ColumnRole } from "./columns.ts";
import type { Use } from "./dependence.ts";
import type { PlannedModel } from "./models.ts";
import type { TestFile } from "./test-file.ts";

/** The part that needs no target. */
export interface DataPlan {
  source: ReadResult;
  /** The file's rows with the columns that joins add, or its groups. A model's inputs are among its columns. */
  intake: Table;
  gathered: Prepared["gathered"];
  /** With its steps settled, so that a saved run decides nothing again. */
  experiment: Experiment;
  seed: number;
  /** The prepared rows that take part. */
  table: Table;
  /** The experiment's steps, and then Tabfit's own. */
  steps: Step[];
  roles: ColumnRole[];
  notices: Notice[];
}

/** What is predicted, and on which rows that is learnt and judged. */
export interface Supervision {
  targetName: string;
  target: Target;
  metric: MetricName;
  /** The training rows, with the test rows as their holdout. */
  split: Fold;
  folds: Fold[];
  /** Where the test rows come from a file of their own. */
  testFile?: TestFile;
  use: Use;
  /** What the drawn test rows respect, and the folds unless the experiment spells those out. */
  dependence?: Dependence;
  /** Of a split in time. */
  series?: Series;
  /** Rows with a wild target, which are on neither side of the split. */
  outliers: Int32Array;
  /** Whether the model that is saved and used is fitted again, on the test rows too. */
  refits: boolean;
}

export interface Plan extends DataPlan, Supervision {
  choices: Choices;
  /** The experiment's models; in automatic mode, plain grids that the user may start from instead. */
  specs: ModelSpec[];
  models: PlannedModel[];
  /** The rows of `table`, as learners see them. */
  data: Dataset;
  rows: { read: number; prepared: number; train: number; test: number };
}
