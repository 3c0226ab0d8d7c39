/** A single tree is a forest of one, so the two families share their code. */
import { TASK_NAMES } from "../../base/task.ts";
import type { Family } from "../family.ts";
import type { Parameter } from "../parameters.ts";
import {
  featureSubsetStrategy,
  maxBins,
  maxDepth,
  minInfoGain,
  minInstancesPerNode,
  subsamplingRate,
} from "../trees/parameters.ts";

const CLASS_TASKS = ["binary", "multiclass"] as const;

const impurity = {
  name: "impurity",
  label: "Impurity",
  help: "What a split reduces: gini or entropy for classes, variance for numbers.",
  type: "choice",
  default: "auto",
  choices: ["auto", "gini", "entropy", "variance"],
  choiceTasks: { gini: CLASS_TASKS, entropy: CLASS_TASKS, variance: ["regression"] },
  advanced: true,
  sweep: ["gini", "entropy"],
} satisfies Parameter;

const tags = { hasTrees: true, hasCoefficients: false, usesDesignMatrix: false, honoursMonotone: true };

export const TREE: Family = {
  label: "Decision tree",
  help: "One tree of yes-or-no questions.",
  tasks: TASK_NAMES,
  tags,
  suggested: { params: { maxBins: 255, minInstancesPerNode: 10 }, grid: { maxDepth: [3, 5, 8, 12] } },
  parameters: [maxDepth, minInstancesPerNode, maxBins, minInfoGain, impurity],
};

export const FOREST: Family = {
  label: "Random forest",
  help: "The mean of many trees, each grown on a sample: good with little tuning.",
  tasks: TASK_NAMES,
  tags,
  suggested: {
    params: { maxBins: 128, minInstancesPerNode: 2 },
    grid: { numTrees: [25, 50, 100], maxDepth: [6, 10, 16] },
  },
  parameters: [
    {
      name: "numTrees",
      label: "Trees",
      help: "More trees are steadier, and slower.",
      type: "integer",
      default: 20,
      min: 1,
      max: 100_000,
      sweep: [25, 50, 100, 200],
    },
    maxDepth,
    minInstancesPerNode,
    featureSubsetStrategy,
    subsamplingRate,
    {
      name: "bootstrap",
      label: "Draw rows with replacement",
      help: "Let a tree draw the same row more than once.",
      type: "boolean",
      default: true,
      advanced: true,
    },
    maxBins,
    minInfoGain,
    impurity,
  ],
};
