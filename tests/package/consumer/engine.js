// The same work under Node and in a bundle.
import { loadModel, readTable, runExperiment } from "tabfit";

export async function work(file, experiment, options) {
  const table = await readTable(file);
  const progress = [];
  const run = await runExperiment(experiment, table, {
    ...options,
    onProgress: (part) => progress.push(part),
  });
  const saved = run.winner.save();
  const { predictions } = await (await loadModel(saved)).predict(table.rows());
  return { report: run.report, saved, predictions, progress };
}
