import { groupBy, indices } from "../../base/arrays.ts";
import { forEachAtOnce } from "../../base/concurrency.ts";
import { pause } from "../../base/pause.ts";
import { draw, Stream, streamKey } from "../../base/random.ts";
import { countBelow } from "../../base/sort.ts";
import { predictionWidth } from "../../base/task.ts";
import type { EpochLoss, NetworkJob, NeuralJob, Training } from "../../compute/neural/jobs.ts";
import { layoutOf, multipleOf8, rowFlops, type NetworkShape } from "../../compute/neural/network.ts";
import { bestEpoch } from "../../compute/neural/training.ts";
import { lossNamed } from "../../losses/catalogue.ts";
import { mean } from "../../metrics/regression.ts";
import { predictInSlices } from "../in-slices.ts";
import type { Fit, FitControl, FitRequest, Learner, LossPoint } from "../learner.ts";
import { lossOf } from "../loss.ts";
import { setAside } from "../set-aside.ts";
import { lossUnit } from "../target-scale.ts";
import { batchSizeOf, checkSize, foldsAtOnce, likelyShape, MOST_CELLS, networkMemory } from "./cost.ts";
import { networkFold, type NetworkFold } from "./fold.ts";
import { importancesOf } from "./importance.ts";
import { networkShape, type NeuralModel } from "./model.ts";
import { flopsOf, predictRows } from "./predictor.ts";
import { recentred } from "./recentre.ts";
import { recipes } from "./recipes.ts";

/** Between two chances to stop. */
const SCORING_FLOPS = 1e9;
/** That take as long as reading a value does in the other learners. */
const VALUE_FLOPS = 30;

/** One trial on one fold: an ensemble. */
interface Ensemble extends NetworkFold {
  trial: number;
  fold: number;
  shape: NetworkShape;
  training: Training;
}

function ensembleOf(request: FitRequest, trial: number, fold: number, prepared: NetworkFold): Ensemble {
  const { params } = request.trials[trial];
  const { task, classes } = request.data.target;
  const size = { ...prepared, layers: Number(params.numLayers), width: multipleOf8(Number(params.width)) };
  const training: Training = {
    ...lossOf(params, task),
    epochs: Number(params.maxIter),
    batchSize: batchSizeOf(params, request.folds[fold].train.length),
    stepSize: Number(params.stepSize),
    weightDecay: Number(params.weightDecay),
    dropout: Number(params.dropout),
    precision: params.precision as Training["precision"],
    patience: Number(params.earlyStoppingRounds),
  };
  return {
    ...prepared,
    trial,
    fold,
    training,
    shape: networkShape(size, predictionWidth(task, classes.length)),
  };
}

/** Each network sets other rows aside, so that the ensemble learns from nearly all. */
async function networksOf(
  { data, folds, trials, seed, keepModels }: FitRequest,
  { trial, fold }: Ensemble,
  signal: AbortSignal,
): Promise<Omit<NetworkJob, "fold">[]> {
  const { params } = trials[trial];
  const { train } = folds[fold];
  const all = { fitRows: indices(train.length), evaluationRows: new Int32Array() };
  const placesOf = (own: Int32Array) => own.map((row) => countBelow(train, row, false));
  const most = (!keepModels && Number(params.foldNetworks)) || Infinity;
  const networks = [];
  for (const network of indices(Math.min(Number(params.numNetworks), most))) {
    const key = draw(streamKey(seed, Stream.networks), network);
    // Judged on rows that lack a rare class, a network would be kept at its surest.
    const parts =
      params.earlyStoppingRounds &&
      setAside(data, train, Number(params.validationFraction), key, { isStratified: true });
    networks.push({
      key,
      ...(parts ? { fitRows: placesOf(parts.train), evaluationRows: placesOf(parts.holdout) } : all),
    });
    await pause(signal);
  }
  return networks;
}

/** A number's curve is its mean squared error, deviance or distance from the quantile, as boosting's is. */
function lossPoints(losses: readonly EpochLoss[], { amount, training }: Ensemble, before = 0): LossPoint[] {
  const factor = lossNamed(training.loss).quantileLevel ? 1 : 2;
  const unit = amount ? factor * lossUnit(training, amount.spread) : 1;
  return losses.map(({ train, validation }, at) => ({
    step: before + at + 1,
    train: unit * train,
    ...(!Number.isNaN(validation) && { validation: unit * validation }),
  }));
}

interface Trained {
  losses: EpochLoss[];
  parameters?: Float32Array;
}

async function outcomeOf(
  { data, folds, seed, keepModels }: FitRequest,
  ensemble: Ensemble,
  trained: Trained[],
  signal: AbortSignal,
): Promise<Fit<NeuralModel> | { error: string }> {
  const { columns, amount, shape, training } = ensemble;
  const fold = folds[ensemble.fold];
  // Without the rows that padded its table.
  const networks = trained.map(({ parameters }) => parameters!.slice(0, layoutOf(shape).length));
  if (!networks.every((own) => own.every(Number.isFinite)))
    return { error: `The network diverged with stepSize ${training.stepSize}. Lower stepSize tenfold.` };
  const epochs = Math.round(mean(trained.map(({ losses }) => bestEpoch(losses))));
  const model: NeuralModel = {
    columns,
    layers: shape.layers,
    width: shape.width,
    ...(amount && { amount }),
    epochs,
    importances: [],
    networks,
    link: lossNamed(training.loss).link,
  };
  const slice = Math.ceil(SCORING_FLOPS / flopsOf(model));
  const predict = (rows: Int32Array, own = model.amount) =>
    predictInSlices(rows, slice, signal, (part) =>
      predictRows({ ...model, amount: own }, data.target, data.features, part),
    );
  if (amount) model.amount = await recentred(amount, training, { data, train: fold.train }, predict);
  const predictions = await predict(fold.holdout);
  const fit = { predictions, rounds: epochs };
  if (!keepModels) return fit;
  const sample = { train: fold.train, key: streamKey(seed, Stream.permutation), signal };
  model.importances = await importancesOf(model, shape, data.features, sample);
  return { ...fit, model, history: lossPoints(trained[0].losses, ensemble) };
}

/** The ensembles differ at most in their folds and their tables' sizes. Each one's curve is that of its first network. */
async function train(
  request: FitRequest,
  ensembles: Ensemble[],
  control: FitControl<NeuralModel>,
  advance: (fits: number) => void,
) {
  const [{ shape, training }] = ensembles;
  const job: NeuralJob = {
    ...training,
    shape: { ...shape, tableRows: Math.max(...ensembles.map((own) => own.shape.tableRows)) },
    folds: ensembles.map(({ rows }) => rows),
    networks: [],
  };
  for (const [fold, own] of ensembles.entries()) {
    for (const network of await networksOf(request, own, control.signal))
      job.networks.push({ ...network, fold });
  }
  const size = job.networks.length / ensembles.length;
  const trained = job.networks.map((): Trained => ({ losses: [] }));
  let delivered = Promise.resolve();
  await control.backend.neural.train(job, control.signal, ({ network, losses, parameters }) => {
    const { fold } = job.networks[network];
    const [ensemble, own] = [ensembles[fold], trained[network]];
    if (network % size === 0 && losses.length > 0)
      control.onLoss(ensemble.trial, ensemble.fold, lossPoints(losses, ensemble, own.losses.length));
    advance((parameters ? training.epochs - own.losses.length : losses.length) / (training.epochs * size));
    own.losses.push(...losses);
    own.parameters = parameters;
    const members = trained.slice(fold * size, (fold + 1) * size);
    if (!members.every((member) => member.parameters)) return;
    delivered = delivered.then(async () =>
      control.onFit(
        ensemble.trial,
        ensemble.fold,
        await outcomeOf(request, ensemble, members, control.signal),
      ),
    );
    // After a stop or a failure, nothing waits for it.
    delivered.catch(() => {});
  });
  await delivered;
}

export const neuralLearner: Learner<NeuralModel> = {
  async fit(request, control) {
    const { data, folds, trials, seed } = request;
    for (const { params } of trials) checkSize(data, params);
    let done = 0;
    const advance = (fits: number) =>
      control.onProgress(Math.min(1, (done += fits) / (folds.length * trials.length)));
    const settings = trials.map(({ params }) => ({
      embeds: Boolean(params.embedNumbers),
      loss: lossOf(params, data.target.task),
    }));
    for (const alike of groupBy([...trials.keys()], (trial) => JSON.stringify(settings[trial]))) {
      for (const together of groupBy(
        [...folds.keys()],
        (fold) => `${Math.floor(fold / foldsAtOnce(data))}`,
      )) {
        const ensembles: Ensemble[] = [];
        for (const fold of together) {
          const prepared = await networkFold(
            data,
            folds[fold].train,
            settings[alike[0]],
            seed,
            control.signal,
          );
          ensembles.push(...alike.map((trial) => ensembleOf(request, trial, fold, prepared)));
        }
        const jobs = groupBy(ensembles, ({ trial, training, shape }) =>
          JSON.stringify([trial, training, { ...shape, tableRows: 0 }]),
        );
        await forEachAtOnce(jobs, control.backend.concurrency, (job) =>
          train(request, job, control, advance),
        );
      }
    }
  },

  work({ data, folds, trials }) {
    const rows = folds.reduce((sum, { train }) => sum + train.length, 0);
    const flops = trials.map(
      ({ params }) =>
        3 * rowFlops(likelyShape(data, params)) * Number(params.maxIter) * Number(params.numNetworks),
    );
    return (rows * flops.reduce((sum, own) => sum + own, 0)) / VALUE_FLOPS;
  },

  memory: networkMemory,
  recipes,
  isLight: ({ rowCount, features }) => rowCount * features.length < MOST_CELLS / 8,
  soundGap: 0.45,
  simpler: ({ width, dropout }) => ({
    label: "Train a smaller network",
    params: { numLayers: 1, width: Math.min(32, Number(width)), dropout: Math.max(0.3, Number(dropout)) },
  }),
  // Early stopping would set rows aside again, so the epochs that it found are taken as they are.
  refitParams: (params, { epochs }) =>
    params.earlyStoppingRounds ? { ...params, earlyStoppingRounds: 0, maxIter: epochs } : params,
};
