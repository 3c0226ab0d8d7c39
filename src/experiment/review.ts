import type { Notice } from "../base/notice.ts";
import type { Task } from "../base/task.ts";
import type { MetricName } from "../metrics/names.ts";
import type { ModelSpec } from "./schema.ts";

export interface ColumnRole {
  name: string;
  used: boolean;
  kind: "number" | "category";
  /** Why a column is left out unless asked for, in a few words. */
  reason?: string;
}

/** An experiment's open choices as a run would settle them, for showing before it starts. */
export interface Review {
  task: Task;
  /** A binary target's positive class comes second. */
  classes: { label: string; count: number }[];
  metric: MetricName;
  /** Every column but the target. */
  columns: ColumnRole[];
  /** The experiment's models, or the ones that Tabfit would choose. */
  models: ModelSpec[];
  rows?: { train: number; test: number };
  /** 0 without validation. */
  foldCount?: number;
  notices: Notice[];
  /** Why the run cannot start, with a way on. The rest is filled in as far as it can be. */
  problem?: string;
}
