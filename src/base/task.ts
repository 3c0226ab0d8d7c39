/** What each task predicts and how it is judged. Other code asks these tags, and never compares a task's name. */

export const TASK_NAMES = ["binary", "multiclass", "regression"] as const;
export type Task = (typeof TASK_NAMES)[number];

interface TaskDeclaration {
  label: string;
  /** It predicts a number in the target's units, which has residuals, trends and intervals. */
  isAmount: boolean;
  /** Labels are indices of classes, and predictions are probabilities. */
  hasClasses: boolean;
  /** It predicts the second class's probability alone, and a threshold turns that into a class. */
  hasThreshold: boolean;
  /** It predicts a number for each class, so a chart or an explanation is of one chosen class. */
  isPerClass: boolean;
  classCount: { least: number; most: number };
  /** What the baseline always predicts. */
  baseline: string;
  /** In the order of the report. */
  metrics: readonly string[];
  defaultMetric: string;
  /** A proper scoring rule that is defined for any rows, even those of one class. */
  lossMetric: string;
  /** Compares a new file with the test rows, so it depends on neither a threshold nor the classes' shares. */
  portableMetric: string;
}

const CLASSIFICATION = {
  isAmount: false,
  hasClasses: true,
  baseline: "class shares",
  metrics: ["areaUnderROC", "areaUnderPR", "logLoss", "accuracy", "f1"],
  lossMetric: "logLoss",
  portableMetric: "areaUnderROC",
} as const;

export const TASKS = {
  binary: {
    ...CLASSIFICATION,
    label: "Two classes",
    hasThreshold: true,
    isPerClass: false,
    classCount: { least: 2, most: 2 },
    metrics: [...CLASSIFICATION.metrics, "precision", "recall", "f1Positive"],
    defaultMetric: "areaUnderROC",
  },
  multiclass: {
    ...CLASSIFICATION,
    label: "Several classes",
    hasThreshold: false,
    isPerClass: true,
    classCount: { least: 2, most: Infinity },
    defaultMetric: "logLoss",
  },
  regression: {
    label: "A number",
    isAmount: true,
    hasClasses: false,
    hasThreshold: false,
    isPerClass: false,
    classCount: { least: 0, most: 0 },
    baseline: "mean",
    metrics: ["rmse", "mae", "r2"],
    defaultMetric: "rmse",
    lossMetric: "rmse",
    portableMetric: "rmse",
  },
} as const satisfies Record<Task, TaskDeclaration>;

/** Predictions are row-major, with this many numbers a row. */
export function predictionWidth(task: Task, classCount: number): number {
  return TASKS[task].isPerClass ? classCount : 1;
}

export const DISCOVERY_NAMES = ["clusters", "outliers"] as const;
export type DiscoveryTask = (typeof DISCOVERY_NAMES)[number];

/** The tasks with no target. Scoring adds the column `output`, which may rank the rows. */
export const DISCOVERY_TASKS = {
  clusters: { label: "Find groups", method: "k-means", output: "cluster", ranks: false },
  outliers: { label: "Find unusual rows", method: "Isolation forest", output: "outlier_score", ranks: true },
} as const satisfies Record<DiscoveryTask, { label: string; method: string; output: string; ranks: boolean }>;

/** Of an experiment or a model. */
export const isDiscovery = <Subject extends { task?: string }>(
  subject: Subject,
): subject is Subject & { task: DiscoveryTask } => DISCOVERY_NAMES.some((name) => name === subject.task);

export const hasTarget = <Subject extends { task: string }>(
  model: Subject,
): model is Subject & { task: Task } => !isDiscovery(model);

/** Undefined unless the experiment names a task that has a target. */
export const supervisedTask = ({ task }: { task?: string }) => TASK_NAMES.find((name) => name === task);
