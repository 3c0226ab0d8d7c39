/** The works outside fitting: reading, scoring a file, forecasting, and tables that are large along one axis. */
import type { Experiment } from "../src/experiment/spec/schema.ts";
import { onCommandLine, papaParse, pythonPeer, tabfitReading, type Contender } from "./contenders.ts";
import {
  dataPath,
  experimentFile,
  numbersFile,
  ordersFile,
  parquetOf,
  seriesFile,
  shapedFile,
} from "./files.ts";
import { PYTHON, runPeer } from "./peers.ts";

const tabfit = (name: string, sample: Contender["sample"]): Contender => ({ name, isPeer: false, sample });

const TABLES = { mixed: () => ordersFile(1e8), numbers: () => numbersFile(560_000, 0, 28) };

const reading = Object.entries(TABLES).map(([name, file]) => ({
  name: `read-${name}-100mb`,
  contenders: () => [papaParse(file()), ...tabfitReading(file())],
}));

/** To be set beside the reading of the same table as CSV. */
const readingParquet = Object.entries(TABLES).map(([name, file]) => ({
  name: `read-${name}-parquet`,
  contenders: () => tabfitReading(parquetOf(file())),
}));

const ofLabel = (name: string, keys: Partial<Experiment> = {}) =>
  experimentFile(name, { target: "label", exclude: ["test"], ...keys });

/** Each side first trains its own model, untimed. */
function predicting(): Contender[] {
  const params = { maxIter: 300, maxDepth: 6, maxBins: 255, stepSize: 0.1 };
  const models = [{ name: "boosting", kind: "boosting" as const, params }];
  const [experiment, data] = [
    ofLabel("predict", { validation: "none", models }),
    numbersFile(300_000, 0, 28),
  ];
  const [own, peers] = [dataPath("predict.tabfit-model.json"), dataPath("predict.lightgbm.txt")];
  const after = (train: () => Promise<unknown>, { sample, ...contender }: Contender): Contender => {
    let trained: Promise<unknown> | undefined;
    return { ...contender, sample: sample && (() => (trained ??= train()).then(sample)) };
  };
  return [
    after(
      () => runPeer(PYTHON, "predict.py", [peers, data, experiment]),
      pythonPeer("pandas and LightGBM", "lightgbm", ["predict.py", peers, data], "process"),
    ),
    after(
      () => onCommandLine("run", experiment, data, "--save", own, "--backend", "cpu"),
      tabfit("Tabfit, command line", () => onCommandLine("predict", own, data, "--columns", "prediction")),
    ),
  ];
}

const MODEL = () => dataPath("whole.tabfit-model.json");
const ONE_TREE: Partial<Experiment> = { models: [{ name: "tree", kind: "tree" }] };

/** From the file to the summary, the HTML report and the saved model. */
const wholeRun = (experiment: string, data: string) =>
  onCommandLine(
    "run",
    experiment,
    data,
    "--backend",
    "cpu",
    "--save",
    MODEL(),
    "--report",
    dataPath("whole.html"),
  );

function wide(): Contender[] {
  const data = numbersFile(200, 0, 20_000);
  return [
    tabfit("Tabfit, one tree", () => wholeRun(ofLabel("wide-tree", ONE_TREE), data)),
    tabfit("Tabfit, automatic", () => wholeRun(ofLabel("wide-automatic"), data)),
  ];
}

const USUAL = { rows: 20_000, columns: 40, levels: 500, classes: 8 };

/** A whole run of one tree, and then `predict`. No figure should pass ten times the usual table's. */
function alongEachAxis(): Contender[] {
  const larger = Object.entries(USUAL).map(
    ([axis, size]) => [`10× the ${axis}`, { ...USUAL, [axis]: 10 * size }] as const,
  );
  return [["the usual table", USUAL] as const, ...larger].map(([name, shape]) =>
    tabfit(`Tabfit, ${name}`, async () => {
      const run = await wholeRun(ofLabel("axes", ONE_TREE), shapedFile(shape));
      const scoring = await onCommandLine("predict", MODEL(), shapedFile(shape), "--columns", "prediction");
      const peakBytes = run.peakBytes && Math.max(run.peakBytes, scoring.peakBytes ?? 0);
      return { seconds: run.seconds + scoring.seconds, peakBytes };
    }),
  );
}

const forecasting = (): Contender[] =>
  [1000, 10_000].map((series) => {
    const experiment = experimentFile("forecast", { target: "sales", forecast: { horizon: 12 } });
    return tabfit(`Tabfit, ${series} series`, () =>
      onCommandLine("run", experiment, seriesFile(series, 200), "--json"),
    );
  });

export const FILE_WORKS = [
  ...reading,
  ...readingParquet,
  { name: "predict-300k", contenders: predicting },
  { name: "wide-200x20000", contenders: wide },
  { name: "forecast-200-months", contenders: forecasting },
  { name: "each-axis", contenders: alongEachAxis },
];
