/** The CPU stands in for a GPU, and is made to misread one part of its jobs. */
import { describe, expect, test } from "vitest";
import { cpuBackend } from "../../src/compute/cpu/backend.ts";
import { checkAnswers } from "../../src/hardware/check.ts";
import { poolOnThisThread } from "../../src/platform/pool.ts";
import { POOL_TASKS } from "../../src/worker/pool-tasks.ts";

const cpu = cpuBackend(poolOnThisThread(POOL_TASKS));

function misreading(change) {
  const wrong =
    (work) =>
    (job, ...rest) =>
      work({ ...job, ...change(job) }, ...rest);
  const { linear, neural, trees } = cpu;
  return {
    ...cpu,
    linear: { solve: wrong(linear.solve) },
    neural: { train: wrong(neural.train) },
    trees: { ...trees, growForest: wrong(trees.growForest), boost: wrong(trees.boost) },
  };
}

const ones = (values) => values.map(() => 1);
const fourClasses = (labels) => labels.map((label) => Math.min(label, 3));
const inFolds = (change) => (job) => ({ folds: job.folds.map((fold) => ({ ...fold, ...change(fold) })) });
const inTable = (change) => (job) => ({ table: { ...job.table, ...change(job.table) } });
const inRows = (change) => (job) => ({ rows: { ...job.rows, ...change(job.rows) } });

const OF_TREES = {
  weights: () => ({ weights: null }),
  classes: ({ labels }) => ({ labels: fourClasses(labels) }),
  categories: inRows(({ features }) => ({
    features: features.map((own) => ({ ...own, categorical: false })),
  })),
  "missing values": inRows(({ bins, features, stride }) => ({
    bins: bins.map((bin, at) => (at % stride === 1 && bin === features[1].valueBins ? bin >> 1 : bin)),
  })),
  constraints: inRows(({ features }) => ({ features: features.map(({ monotone, ...own }) => own) })),
};

const FAULTS = {
  tree: OF_TREES,
  forest: OF_TREES,
  boosting: {
    ...OF_TREES,
    "a quantile's level": () => ({ lossParameter: 0.5 }),
    "a deviance": ({ loss }) => ({ loss: loss === "gamma" ? "poisson" : loss }),
  },
  linear: {
    weights: inTable(({ weights }) => ({ weights: ones(weights) })),
    classes: inTable(({ labels }) => ({ labels: fourClasses(labels) })),
    categories: inTable(({ indicators, slotCount }) => ({
      indicators: indicators.map((slot) => Math.min(slot, slotCount - 2)),
    })),
    "missing values": inTable(({ dense }) => ({ dense: dense.map((value) => value || 1) })),
  },
  neural: {
    weights: inFolds(({ weights }) => ({ weights: ones(weights) })),
    classes: inFolds(({ labels }) => ({ labels: fourClasses(labels) })),
    categories: inFolds(({ codes }) => ({ codes: codes.map(() => 0) })),
  },
};

const ONLY_FOR = {
  classes: ["multiclass"],
  constraints: ["binary", "regression"],
  "a quantile's level": ["regression"],
  "a deviance": ["regression"],
};

describe.each(Object.entries(FAULTS))("the check of %s", (kind, faults) => {
  describe.each(["binary", "multiclass", "regression"])("for %s", (task) => {
    test("passes a sound back end", () => expect(checkAnswers(cpu, kind, task)).resolves.toBeUndefined());

    const parts = Object.keys(faults).filter((part) => ONLY_FOR[part]?.includes(task) ?? true);
    test.each(parts)("catches one that misreads %s", (part) =>
      expect(checkAnswers(misreading(faults[part]), kind, task)).rejects.toThrow("wrong answers"),
    );
  });
});
