/** Boosting's losses and the constraints of trees, through the learners. backends/trees.test.ts holds the GPU to the same trees. */
import { describe, expect, test } from "vitest";
import { indices, total } from "../../src/base/arrays.ts";
import { cpuBackend } from "../../src/compute/cpu/backend.ts";
import { treeTasks } from "../../src/compute/cpu/trees/tasks.ts";
import { DEFAULT_ENCODING } from "../../src/features/encoding.ts";
import { boostingLearner } from "../../src/models/boosting/learner.ts";
import { resolveParams } from "../../src/models/catalogue.ts";
import { forestLearner, treeLearner } from "../../src/models/forest/learner.ts";
import { poolOnThisThread } from "../../src/platform/pool.ts";
import { UNHEARD } from "../../src/tuning/fit-once.ts";
import peers from "../fixtures/boosting/peers.json";
import { datasetOf } from "../support/linear-fits.ts";
import { seeded } from "../support/random.ts";

const backend = cpuBackend(poolOnThisThread(treeTasks));
const LEARNERS = { boosting: boostingLearner, forest: forestLearner, tree: treeLearner };

/** Each trial's predictions of the rows after the training ones. As in a search, trials are cuts of one fit. */
async function search(kind, data, trainingRows, ...grid) {
  const rows = indices(data.rowCount);
  const found = [];
  await LEARNERS[kind].fit(
    {
      data,
      folds: [{ train: rows.slice(0, trainingRows), holdout: rows.slice(trainingRows) }],
      trials: grid.map((params) => ({ params: resolveParams(kind, params), encoding: DEFAULT_ENCODING })),
      seed: 1,
      keepModels: false,
    },
    {
      ...UNHEARD,
      backend,
      signal: new AbortController().signal,
      onFit: (trial, _, { predictions }) => void (found[trial] = [...predictions]),
    },
  );
  return found;
}

const boost = async (...job) => (await search("boosting", ...job))[0];
const meanOf = (values) => total(values) / values.length;
const largestRatio = (found, wanted) =>
  Math.max(...wanted.map((value, at) => Math.abs(found[at] / value - 1)));

function constrained(data, directions) {
  const features = data.features.map((one, at) =>
    directions?.[at] ? { ...one, monotone: directions[at] } : one,
  );
  return { ...data, features };
}

describe("against other libraries", () => {
  const { inputs, targets, weight, trainingRows } = peers;
  const fitOf = ({ target, params, monotone, weighted }, unit = 1, more = {}) => {
    const labels = targets[target].map((label) => unit * label);
    const data = constrained(
      datasetOf("regression", { ...inputs }, labels, weighted ? weight : null),
      monotone,
    );
    return boost(data, trainingRows, { ...peers.params, ...params, ...more });
  };

  test.each(peers.same)("$peer predicts the same: $params.loss, $monotone", async (one) => {
    expect(largestRatio(await fitOf(one), one.predictions)).toBeLessThan(1e-4);
  });

  test.each(peers.alike)("$peer errs as much: $params.loss, $monotone", async (one) => {
    const level = one.params.quantile ?? 0.5;
    const gaps = (await fitOf(one)).map((value, row) => targets[one.target][trainingRows + row] - value);
    const pinball = meanOf(gaps.map((gap) => Math.max(level * gap, (level - 1) * gap)));
    expect(Math.abs(pinball / one.pinball - 1)).toBeLessThan(0.02);
  });

  test.each(peers.alike.slice(0, 6))("the target's unit does not matter: $params.loss", async (one) => {
    const penalties = { regParam: 30, minChildWeight: 150, minInfoGain: 2 };
    const plain = await fitOf(one, 1, penalties);
    expect(largestRatio(plain, await fitOf(one))).toBeGreaterThan(0.01);
    for (const unit of [1e-6, 1e9, 1e-100]) {
      const scaled = (await fitOf(one, unit, penalties)).map((value) => value / unit);
      expect(largestRatio(scaled, plain)).toBeLessThan(1e-4);
    }
  });
});

describe("a deviance", () => {
  test("finds the rates of rare events over short exposures", async () => {
    const random = seeded(2);
    const rows = [...indices(40_000)];
    const group = rows.map((row) => row % 3);
    const exposures = rows.map(() => 0.001 + 0.1 * random.uniform());
    const rates = rows.map(
      (row) => Number(random.uniform() < 0.2 * group[row] * exposures[row]) / exposures[row],
    );
    const data = datasetOf("regression", { group }, rates, exposures);
    const found = await boost(data, 39_997, { loss: "poisson", maxIter: 60 });
    const seen = [1, 2].map((wanted) => {
      const own = rows.slice(0, 39_997).filter((row) => group[row] === wanted);
      return total(own.map((row) => rates[row] * exposures[row])) / total(own.map((row) => exposures[row]));
    });
    expect(largestRatio(found, seen)).toBeLessThan(0.01);
    expect(found[2]).toBeGreaterThan(0);
    expect(found[2]).toBeLessThan(seen[0] / 50);
  });

  test.each(["poisson", "gamma", "tweedie"])(
    "%s reaches labels far apart, in whole steps with no penalty",
    async (loss) => {
      const amounts = [1e-3, 1, 1e3];
      const group = [...indices(303)].map((row) => Number(row % 3 > 0) + Number(row % 300 === 2));
      const data = datasetOf(
        "regression",
        { group },
        group.map((at) => amounts[at]),
      );
      const found = await boost(data, 300, {
        loss,
        stepSize: 1,
        regParam: 0,
        minChildWeight: 0,
        maxIter: 300,
      });
      expect(largestRatio(found, amounts)).toBeLessThan(0.01);
    },
  );

  test("of a target that is all zeros predicts next to nothing", async () => {
    const data = datasetOf("regression", { x: [1, 2, 3, 4] }, [0, 0, 0, 0]);
    const [found] = await boost(data, 3, { loss: "tweedie" });
    expect(found).toBeLessThan(1e-20);
  });
});

describe("a quantile", () => {
  test.each([0.05, 0.5, 0.9])(
    "%f has that share of the weight below it, in each part of the rows",
    async (quantile) => {
      const random = seeded(3);
      const x = Array.from({ length: 12_000 }, () => random.uniform());
      const labels = x.map((value) => 5 * value + (0.2 + value) * Math.exp(random.normal()));
      // Weights that go with the labels move the quantile.
      const weights = labels.map((label, row) => (label > 5 * x[row] + 1 ? 3 : 1));
      const data = datasetOf("regression", { x }, labels, weights);
      const params = { loss: "quantile", quantile, maxDepth: 3, maxIter: 150, minInstancesPerNode: 100 };
      const found = await boost(data, 6000, { ...params, subsamplingRate: 0.7 });
      for (const half of [0, 1]) {
        const rows = [...indices(12_000)].slice(6000).filter((row) => Math.round(x[row]) === half);
        const below = rows.filter((row) => labels[row] < found[row - 6000]);
        const share = total(below.map((row) => weights[row])) / total(rows.map((row) => weights[row]));
        expect(Math.abs(share - quantile)).toBeLessThan(0.07 * Math.sqrt(quantile * (1 - quantile)));
      }
    },
  );

  test("leaves the commonest label where most rows of a part are above it", async () => {
    const group = [...indices(404)].map((row) => row % 4);
    const data = datasetOf(
      "regression",
      { group },
      group.map((at) => (at === 3 ? 2 : 0)),
    );
    expect(await boost(data, 400, { loss: "absolute" })).toEqual([0, 0, 0, expect.closeTo(2, 3)]);
  });
});

describe("monotone constraints", () => {
  const [TRAINING_ROWS, LINES, STEPS] = [500, 30, 25];
  const DIRECTIONS = [1, -1];

  /** The training rows go up and down with both features. The others are lines along one of them. */
  function wavyData(task, seed) {
    const random = seeded(seed);
    const draw = () => [random.uniform(), random.uniform(), random.uniform(), random.integer(5)];
    const rows = Array.from({ length: TRAINING_ROWS }, draw);
    const amounts = rows.map(([a, b, c, level]) =>
      Math.exp(a - b + Math.sin(9 * a * c) + Math.cos(8 * b + level) / 2 + random.normal() / 2),
    );
    for (const row of rows) if (random.uniform() < 0.1) row[random.integer(3)] = null;
    for (const line of indices(LINES)) {
      const start = draw();
      for (const step of indices(STEPS)) rows.push(start.with(line % 2, (1.2 * step) / STEPS - 0.1));
    }
    const columns = [0, 1, 2, 3].map((at) => rows.map((row) => (at < 3 ? row[at] : `level ${row[at]}`)));
    const labels = rows.map((_, row) =>
      task === "binary" ? Number(amounts[row] > 1.5) : (amounts[row] ?? 1),
    );
    return datasetOf(
      task,
      { ...columns },
      labels,
      rows.map(() => 0.5 + random.uniform()),
    );
  }

  /** Along the lines, in the direction that is asked for. */
  const movesOf = (found) =>
    found.flatMap((value, at) =>
      at % STEPS ? DIRECTIONS[Math.floor(at / STEPS) % 2] * (value - found[at - 1]) : [],
    );

  const boosted = { maxIter: 15, stepSize: 0.5, subsamplingRate: 0.8 };
  const depths = [2, 4, 12].map((maxDepth) => ({ maxDepth }));
  const CASES = [
    ...["squared", "absolute", "quantile", "poisson", "gamma", "tweedie"].map((loss) => [
      "boosting",
      "regression",
      [{ ...boosted, loss, quantile: 0.8 }],
    ]),
    ["boosting", "regression", [{ ...boosted, update: "gradient", lossType: "absolute" }]],
    ["boosting", "binary", [boosted, { ...boosted, update: "gradient" }]],
    ["forest", "regression", depths],
    ["forest", "binary", depths],
    ["tree", "binary", [{ maxDepth: 12, impurity: "entropy" }]],
  ];

  test.each(CASES)("hold exactly in %s for %s, at %j", async (kind, task, grid) => {
    for (const seed of [1, 2, 3]) {
      const data = wavyData(task, seed);
      const free = await search(kind, data, TRAINING_ROWS, grid.at(-1));
      expect(Math.min(...movesOf(free[0]))).toBeLessThan(0);
      for (const found of await search(kind, constrained(data, DIRECTIONS), TRAINING_ROWS, ...grid)) {
        expect(Math.min(...movesOf(found))).toBeGreaterThanOrEqual(0);
        expect(Math.max(...movesOf(found))).toBeGreaterThan(0);
      }
    }
  });

  test("that never bind leave a classification tree as it was", async () => {
    const data = wavyData("binary", 1);
    const constant = {
      kind: "number",
      name: "constant",
      values: new Float64Array(data.rowCount),
      monotone: 1,
    };
    const params = { maxDepth: 4, minInstancesPerNode: 20, minInfoGain: 0.02 };
    const [free] = await search("tree", data, TRAINING_ROWS, params);
    const [found] = await search(
      "tree",
      { ...data, features: [...data.features, constant] },
      TRAINING_ROWS,
      params,
    );
    expect(found).toEqual(free.map((share) => expect.closeTo(share, 8)));
  });
});
