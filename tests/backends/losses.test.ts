/** Every declared loss on both back ends, against finite differences of its definition and against the metrics. */
import { afterAll, describe, expect, test } from "vitest";
import { indices } from "../../src/base/arrays.ts";
import { TASKS } from "../../src/base/task.ts";
import { DEFAULT_ENCODING } from "../../src/features/encoding.ts";
import { Hardware } from "../../src/hardware/hardware.ts";
import { checkLabels, LOSSES } from "../../src/losses/catalogue.ts";
import { LINKS } from "../../src/losses/links.ts";
import { score } from "../../src/metrics/score.ts";
import { resolveParams } from "../../src/models/catalogue.ts";
import { planSearch } from "../../src/models/linear/plan.ts";
import { baseScoresOf } from "../../src/models/loss.ts";
import { browserAdapter } from "../../src/platform/browser.ts";
import { browserPool } from "../../src/worker/browser-pool.ts";
import { datasetOf } from "../support/linear-fits.ts";
import { seeded } from "../support/random.ts";
import { hostOf } from "../support/runs.ts";
import { unstopped } from "../support/tree-backends.ts";
import { binnedRows, boostJob, number } from "../support/tree-jobs.ts";

const hardware = new Hardware(hostOf(browserPool(1), browserAdapter));
afterAll(() => hardware.close());
const BACK_ENDS = [hardware.cpu, (await hardware.requireGpu()).backend];

const ROWS = [...indices(301)];
const binOf = (row, feature) => (row >> feature) & 1;
const groupOf = (row) => binOf(row, 0);

/** Labels that follow two features, inside the loss's range. */
function dataFor({ labelRange: [least, most] }, task) {
  const random = seeded(5);
  const { hasClasses, isPerClass } = TASKS[task];
  const labels = ROWS.map((row) => {
    const amount = 1.5 * groupOf(row) + binOf(row, 1) + Math.exp(random.normal()) - 1;
    if (hasClasses) return Number(amount > 1) + Number(isPerClass && amount > 2.5);
    return least > 0 ? Math.exp(amount / 3) : Math.min(most, Math.max(least, amount));
  });
  const weights = ROWS.map(() => 0.5 + random.uniform());
  return datasetOf(task, { group: ROWS.map(groupOf) }, labels, weights);
}

const CASES = Object.entries(LOSSES).flatMap(([name, loss]) =>
  LINKS[loss.link].tasks.map((task) => ({ name, task, loss, data: dataFor(loss, task) })),
);

const PARAMETERS = { variancePower: 1.5, quantile: 0.8 };
const parameterOf = (loss) => PARAMETERS[loss.parameter] ?? 0;

/** The weighted sum's first and second derivative by one output's score. */
function derivatives(loss, { target, weights }, rows, scoresOf, output) {
  const step = 1e-4;
  const [below, at, above] = [-step, 0, step].map((move) =>
    rows.reduce((sum, row) => {
      const scores = scoresOf(row).with(output, scoresOf(row)[output] + move);
      return sum + weights[row] * loss.value(scores, target.labels[row], parameterOf(loss));
    }, 0),
  );
  return {
    before: (at - below) / step,
    after: (above - at) / step,
    gradient: (above - below) / (2 * step),
    hessian: (above - 2 * at + below) / step ** 2,
  };
}

const jobLossOf = (name) => ({ loss: name, lossParameter: parameterOf(LOSSES[name]) });
const startOf = (name, { target, weights }) => baseScoresOf(jobLossOf(name), target, weights);

/** The sum falls up to this point, and rises after it. */
function expectLeast({ before, after }) {
  expect(before).toBeLessThan(0);
  expect(after).toBeGreaterThan(0);
}

const STEP_SIZE = 0.5;
const L2 = 7;

/** Two rounds of stumps. Gives the second's trees, the losses, and a row's scores after so many rounds. */
async function boostStumps(backend, name, data, weights) {
  const baseScores = startOf(name, data);
  const job = boostJob({
    ...jobLossOf(name),
    rows: binnedRows(ROWS.length, [number(2), number(2)], binOf),
    labels: data.target.labels,
    weights,
    baseScores,
    rounds: 2,
    maxDepth: 1,
    stepSize: STEP_SIZE,
    l2: L2,
  });
  const { trees, losses } = await backend.trees.boost(job, unstopped);
  expect(trees.map(({ feature }) => feature.length)).toEqual(Array(2 * baseScores.length).fill(3));
  const scoresAfter = (rounds) => (row) =>
    baseScores.map((base, output) =>
      trees
        .filter((_, tree) => tree % baseScores.length === output)
        .slice(0, rounds)
        .reduce((sum, { left, value, feature }) => sum + value[left[0] + binOf(row, feature[0])], base),
    );
  return { last: trees.slice(baseScores.length), losses, scoresAfter };
}

describe.each(CASES)("$name for $task", ({ name, task, loss, data }) => {
  const outputs = [...startOf(name, data).keys()];

  // Otherwise the first tree undoes the base score.
  if (!loss.leafUpdate.fitsLabelsFirst)
    test("the base score is its least", () => {
      const start = startOf(name, data);
      for (const output of outputs) {
        const slopes = derivatives(loss, data, ROWS, () => start, output);
        expectLeast(slopes);
        if (!loss.quantileLevel) expect(slopes.gradient).toBeCloseTo(0, 4);
      }
    });

  test("labels are refused only outside its range", () => {
    const [least, most] = loss.labelRange;
    expect(() => checkLabels(name, data.target.labels)).not.toThrow();
    for (const label of [least - 1, most + 1].filter(Number.isFinite))
      expect(() => checkLabels(name, Float64Array.of(1, label))).toThrow(`a target of ${label}`);
  });

  describe.each(BACK_ENDS)("on $name", (backend) => {
    test("a leaf steps along its derivatives", async () => {
      const { last, scoresAfter } = await boostStumps(backend, name, data, data.weights);
      for (const output of outputs) {
        for (const group of [0, 1]) {
          const rows = ROWS.filter((row) => binOf(row, last[output].feature[0]) === group);
          const { gradient, hessian } = derivatives(loss, data, rows, scoresAfter(1), output);
          const weight = rows.reduce((sum, row) => sum + data.weights[row], 0);
          const bend = loss.leafUpdate.isNewton ? Math.min(2, outputs.length) * hessian + L2 : weight;
          const step = scoresAfter(2)(rows[0])[output] - scoresAfter(1)(rows[0])[output];
          const wholeStep = (row) => [scoresAfter(1)(row)[0] + step / STEP_SIZE];
          if (loss.quantileLevel) expectLeast(derivatives(loss, data, rows, wholeStep, output));
          else expect(step / ((-STEP_SIZE * gradient) / bend)).toBeCloseTo(1, 3);
        }
      }
    });

    test("the loss curve is its metric, of what its link predicts", async () => {
      const { losses, scoresAfter } = await boostStumps(backend, name, data, null);
      const predictions = Float64Array.from(ROWS.flatMap(scoresAfter(2)));
      LINKS[loss.link].apply(predictions, outputs.length);
      const { labels, classes } = data.target;
      const value = score(loss.metric, {
        task,
        classCount: classes.length,
        labels,
        predictions,
        judging: PARAMETERS,
      });
      expect(losses[1].train).toBeCloseTo(loss.metric === "rmse" ? value ** 2 : value, 5);
    });

    // A linear model rounds a quantile's corner, so linear-losses.slow.test.ts holds those to scikit-learn's.
    if (loss.linear && !loss.quantileLevel)
      test("a linear fit ends where its gradient is 0", async () => {
        const params = resolveParams("linear", { tol: 1e-9, loss: name, ...PARAMETERS });
        const request = {
          data,
          folds: [{ train: indices(ROWS.length), holdout: indices(0) }],
          trials: [{ params, encoding: DEFAULT_ENCODING }],
        };
        const { job, fits } = await planSearch(request, unstopped.signal);
        let model;
        await backend.linear.solve(job, unstopped.signal, async ({ solution }) => {
          if (solution) model = fits[0].design.model(solution.coefficients, fits[0].problem);
        });
        const [{ weights, mean }] = model.columns;
        const scoresOf = (row) => model.base.map((base, at) => base + weights[at] * (groupOf(row) - mean));
        for (const output of outputs) {
          for (const group of [0, 1]) {
            const rows = ROWS.filter((row) => groupOf(row) === group);
            expect(derivatives(loss, data, rows, scoresOf, output).gradient / rows.length).toBeCloseTo(0, 4);
          }
        }
      });
  });
});
