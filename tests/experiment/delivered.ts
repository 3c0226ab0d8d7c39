/** Trains on generated rows, and scores others with the saved model. */
import { expect } from "vitest";
import { deliver } from "../../src/experiment/run/deliver.ts";
import { summaryOf } from "../../src/experiment/results/summary.ts";
import { contributionsOf } from "../../src/explain/contributions.ts";
import { predictVariants } from "../../src/explain/variants.ts";
import { modelFromText, modelToText } from "../../src/pipeline/model-file.ts";
import { columnsFor, predictPrepared } from "../../src/pipeline/predict.ts";
import { Hardware } from "../../src/hardware/hardware.ts";
import { expectSamePredictions } from "../support/onnx.ts";
import { threadedPools } from "../support/pools.ts";
import { hostOf, rowsOf, runner } from "../support/runs.ts";
import { scoreFile } from "../support/score-file.ts";
import { csvFrom, generated, rmse } from "../support/structured.ts";

export const hardware = new Hardware(hostOf((await threadedPools())(2)));
export const train = (rows, keys) => runner(hardware)(csvFrom(rows), { effort: "quick", ...keys });
export const winnerOf = ({ report }) => report.models.find(({ name }) => name === report.winner);
export const summary = (run) => summaryOf(run.plan, run.trained.get(run.report.winner), run.report);
export const mean = (values) => values.reduce((sum, value) => sum + Number(value), 0) / values.length;
export const sigmoid = (value) => 1 / (1 + Math.exp(-value));

export const saved = async (run) =>
  modelFromText(modelToText(await deliver(run, run.report.winner, { hardware })));

export async function scored(run, rows, control) {
  return rowsOf((await scoreFile(await saved(run), new Blob([csvFrom(rows)]), control)).table);
}

export async function realError(run, rows) {
  const { target } = run.report;
  const all = await scored(run, rows, { interval: 0.9 });
  return {
    error: rmse(all.map((row) => row[target] - row.prediction)),
    coverage: mean(
      all.map((row) => +row[target] >= +row.prediction_low && +row[target] <= +row.prediction_high),
    ),
  };
}

/** Each model's ONNX graph, shuffled predictions and contributions must agree with its predictions. */
export async function expectConsistent({ plan, trained }) {
  const table = plan.table.take(
    Int32Array.from([...plan.split.train.slice(0, 6), ...plan.split.holdout.slice(-6)]),
  );
  for (const { pipeline } of trained.values()) {
    await expectSamePredictions(pipeline, table);
    const { predictions } = predictPrepared(pipeline, table);
    const [unchanged] = await predictVariants(pipeline, columnsFor(pipeline, table), [], table.rowCount);
    expect([...unchanged]).toEqual(Array.from(predictions, (value) => expect.closeTo(value, 8)));
    const width = predictions.length / table.rowCount;
    for (const row of pipeline.kind === "blend" ? [] : [0, 11]) {
      const raw = await Promise.all(
        Array.from({ length: width }, (_, output) =>
          contributionsOf(pipeline, table.take(Int32Array.of(row)), output),
        ),
      );
      const sums = raw.map(({ base, values }) => values.reduce((sum, value) => sum + value, base));
      const linked = {
        logOdds: sums.map(sigmoid),
        score: sums.map((sum) => 1 / sums.reduce((total, other) => total + Math.exp(other - sum), 0)),
      };
      const own = Array.from(predictions.subarray(row * width, (row + 1) * width), (value) =>
        expect.closeTo(value, 8),
      );
      expect(linked[raw[0].scale] ?? sums).toEqual(own);
    }
  }
}

export const shops = (seed, labelOf) =>
  generated(
    1500,
    (random) => {
      const [shop, x] = [random.integer(300), random.normal()];
      return { shop: `s${shop}`, x, y: labelOf(x + 3 * Math.sin(shop * shop) + 0.3 * random.normal()) };
    },
    seed,
  );

export const chanceOf = ({ x, z }) => sigmoid(-5.2 + 1.3 * x + 0.5 * z);
export const events = (count, seed) =>
  generated(
    count,
    (random) => {
      const row = { x: random.normal(), z: random.normal() };
      return { ...row, y: Number(random.uniform() < chanceOf(row)) };
    },
    seed,
  );
