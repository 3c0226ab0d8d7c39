/** What is timed. Both sides of a work get the same rows, folds and settings. */
import { existsSync, readFileSync } from "node:fs";
import { NETWORKS } from "../src/benchmark/works.ts";
import type { Experiment } from "../src/experiment/spec/schema.ts";
import type { ModelKind, Params } from "../src/models/parameters.ts";
import { pythonPeer, tabfitTraining, type Contender } from "./contenders.ts";
import { FILE_WORKS } from "./file-works.ts";
import { experimentFile, numbersFile, sharedPath } from "./files.ts";
import { TORCH_PYTHON } from "./peers.ts";
import { POINT_WORKS } from "./point-works.ts";

export interface Work {
  name: string;
  /** Makes the inputs. Undefined when the public data that it needs is absent. */
  contenders(): Contender[] | undefined;
}

const walkthrough = (name: string): Experiment =>
  JSON.parse(readFileSync(sharedPath(`walkthroughs/${name}.json`), "utf8"));

function onPublicData(name: string, contenders: () => Contender[]): Work {
  return { name, contenders: () => (existsSync(sharedPath("walkthroughs")) ? contenders() : undefined) };
}

function againstSpark(name: string): Work {
  return onPublicData(`spark-${name}`, () => {
    const inputs = [
      sharedPath(`walkthroughs/${name}.json`),
      sharedPath(`data/${walkthrough(name).data}`),
    ] as const;
    const spark = pythonPeer("Spark", "pyspark", ["spark.py", ...inputs]);
    const isSlow = name.startsWith("taxi");
    return [
      { ...spark, isSlow: true },
      ...tabfitTraining(...inputs, "whole").map((one) => ({ ...one, isSlow })),
    ];
  });
}

function againstScikitLearn(name: string, span: "fit" | "whole", keys: () => Experiment): Work {
  return onPublicData(name, () => {
    const inputs = [experimentFile(name, keys()), sharedPath("data/data.adult.csv")] as const;
    const timedBy = span === "fit" ? "script" : "process";
    const peer = pythonPeer("scikit-learn", "scikit-learn", ["grid_search.py", ...inputs], timedBy);
    return [{ ...peer, isSlow: span === "whole" }, ...tabfitTraining(...inputs, span)];
  });
}

const BOOSTING = { maxIter: 100, maxDepth: 6, maxBins: 255, stepSize: 0.1, regParam: 1, minChildWeight: 1 };

const GIVEN_SPLIT = { target: "label", exclude: ["test"], split: { testWhere: "test = 1" } };

function oneFit(kind: ModelKind, params: Params, metric?: Experiment["metric"]): string {
  return experimentFile(kind, {
    ...GIVEN_SPLIT,
    metric,
    validation: "none",
    models: [{ name: kind, kind, params }],
  });
}

const boostingInputs = (trainRows: number, testRows: number, featureCount: number) =>
  [oneFit("boosting", BOOSTING), numbersFile(trainRows, testRows, featureCount)] as const;

/** Without early stopping, and with whole batches, so that both sides take the same steps. */
function networks(): Contender[] {
  const params = { ...NETWORKS, maxIter: 40, earlyStoppingRounds: 0 };
  const inputs = [oneFit("neural", params), numbersFile(8192, 4096, 28)] as const;
  return [
    pythonPeer("PyTorch", "torch", ["network.py", ...inputs], "script", TORCH_PYTHON),
    ...tabfitTraining(...inputs, "fit"),
  ];
}

function boosting(name: string, rows: number, features: number, maxIter: number, classes = 2): Work {
  const contenders = () => {
    const inputs = [
      oneFit("boosting", { ...BOOSTING, maxIter }, classes > 2 ? "logLoss" : undefined),
      numbersFile(rows, Math.max(300, rows / 10), features, classes),
    ] as const;
    return [
      pythonPeer("LightGBM", "lightgbm", ["boost.py", "lightgbm", ...inputs]),
      pythonPeer("XGBoost", "xgboost", ["boost.py", "xgboost", ...inputs]),
      ...tabfitTraining(...inputs, "fit"),
    ];
  };
  return { name, contenders };
}

function loadAndBoost(name: string, trainRows: number, testRows: number, featureCount: number): Work {
  const contenders = () => tabfitTraining(...boostingInputs(trainRows, testRows, featureCount), "whole");
  return {
    name,
    contenders: () => contenders().map((contender) => ({ ...contender, isSlow: trainRows >= 1e6 })),
  };
}

export const SCALING = { small: "load-and-boost-100k", large: "load-and-boost-1m" };

export const WORKS: Work[] = [
  ...["adult-numeric", "adult-all", "auto", "taxi-tipped", "taxi-tip-amount"].map(againstSpark),
  againstScikitLearn("forest-grid", "whole", () => ({
    ...walkthrough("adult-all"),
    models: [
      {
        name: "forest",
        kind: "forest",
        params: { maxBins: 255 },
        grid: { numTrees: [20, 40, 80, 160], maxDepth: [4, 8, 12] },
      },
    ],
  })),
  againstScikitLearn("logistic-grid", "fit", () => {
    const experiment = walkthrough("adult-numeric");
    return { ...experiment, models: experiment.models!.slice(0, 1) };
  }),
  boosting("boosting-small", 2000, 80, 600),
  boosting("boosting-wide", 300, 4000, 100),
  boosting("boosting-classes", 4000, 12, 100, 30),
  boosting("boosting-300k", 300_000, 28, 300),
  boosting("boosting-1m", 1_000_000, 28, 100),
  { name: "networks", contenders: networks },
  ...POINT_WORKS,
  ...FILE_WORKS,
  loadAndBoost(SCALING.small, 100_000, 10_000, 28),
  loadAndBoost(SCALING.large, 1_000_000, 100_000, 28),
  loadAndBoost("load-and-boost-5m", 5_000_000, 100_000, 20),
];
