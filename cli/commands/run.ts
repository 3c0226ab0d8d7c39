import { basename, resolve } from "node:path";
import { setFlagsFromString } from "node:v8";
import { Cache } from "../../src/base/cache.ts";
import { InputError } from "../../src/base/errors.ts";
import { isDiscovery } from "../../src/base/task.ts";
import { quote } from "../../src/base/words.ts";
import { BACKEND_CHOICES, type BackendChoice } from "../../src/compute/backend.ts";
import { deliver } from "../../src/experiment/run/deliver.ts";
import { planRun } from "../../src/experiment/plan/plan-run.ts";
import type { RunEvent } from "../../src/experiment/results/report.ts";
import type { Experiment } from "../../src/experiment/spec/schema.ts";
import { runPlan } from "../../src/experiment/run/run.ts";
import { summaryOf } from "../../src/experiment/results/summary.ts";
import { reportHtml } from "../../src/export/report/document.ts";
import { type ReadResult } from "../../src/io/read-table.ts";
import { modelToText } from "../../src/pipeline/model-file.ts";
import { readTestFile } from "../../src/pipeline/read-inputs.ts";
import type { Pool } from "../../src/platform/pool.ts";
import { Hardware } from "../../src/hardware/hardware.ts";
import { type Arguments, type Command } from "../command.ts";
import { discoverFrom } from "../discovering.ts";
import { checkWritable, openFile, readData, readExperiment, writeOutput } from "../files.ts";
import { forecastFrom, forecastLeaderboard } from "../forecasting.ts";
import { leaderboard, summaryLines } from "../leaderboard.ts";
import { print, printJson, tell, tellNotices } from "../output.ts";
import { SAMPLE_FLAGS, withSample } from "../sample.ts";
import { TABLE_FLAGS, tablePaths, withTables } from "../tables.ts";
import { hostFor, THREADS_FLAG } from "../threads.ts";

/** Each has many small objects, and V8 would let the heap grow to several times what is in use. */
const MANY_COLUMNS = 10_000;

function backendFrom(text = "auto"): BackendChoice {
  const choice = BACKEND_CHOICES.find((name) => name === text);
  if (!choice)
    throw new InputError(`--backend must be one of ${BACKEND_CHOICES.join(", ")}, not ${quote(text)}.`);
  return choice;
}

async function readTestRows(path: string, source: ReadResult, pool: Pool) {
  const { typed, notices } = await readTestFile(await openFile(path), source, { pool });
  tellNotices(notices.map((notice) => ({ ...notice, message: `In the test file: ${notice.message}` })));
  return typed;
}

/** Says once for each model that it has started, and where it runs. */
function announcer(): (event: RunEvent) => void {
  const announced = new Set<string>();
  return (event) => {
    if (event.type !== "report") return;
    for (const { name, backendReason } of event.report.models) {
      if (!backendReason || announced.has(name)) continue;
      announced.add(name);
      tell(`Training ${name}. ${backendReason}`);
    }
  };
}

/** A forecast has a leaderboard too, but no model to keep. */
async function backtest(experiment: Experiment, args: Arguments): Promise<void> {
  const flag = ["test", "save", "report"].find((name) => args.text(name) !== undefined);
  if (flag)
    throw new InputError(
      `--${flag} does not suit a forecast, which is made afresh from its data. Use "tabfit forecast".`,
    );
  const { report } = await forecastFrom(experiment, args);
  await (args.isSet("json") ? printJson(report) : print([`${forecastLeaderboard(report)}\n`]));
}

export const run: Command = {
  name: "run",
  positionals: ["EXPERIMENT", "DATA"],
  flags: {
    json: { help: "Print the whole report" },
    backend: { value: BACKEND_CHOICES.join("|"), help: "Where to train (default: auto)" },
    threads: THREADS_FLAG,
    test: { value: "DATA", help: "Test on this file, in place of the experiment's split" },
    save: { value: "MODEL", help: "Write the winner to this file" },
    report: { value: "FILE", help: "Write a report to read or print, as one HTML file" },
    ...TABLE_FLAGS,
    ...SAMPLE_FLAGS,
  },
  help: "Trains the experiment's models and prints a leaderboard, or finds its groups or unusual rows.",

  async run(args) {
    const { positionals, text, isSet } = args;
    const [experimentPath, dataPath] = positionals;
    const backend = backendFrom(text("backend"));
    const host = hostFor(args);
    const hardware = new Hardware(host);
    const [testPath, modelPath, reportPath] = [text("test"), text("save"), text("report")];
    if (modelPath && reportPath && resolve(modelPath) === resolve(reportPath))
      throw new InputError("--save and --report name the same file.");
    const tables = tablePaths(args);
    const inputs = [experimentPath, dataPath, testPath ?? dataPath, ...tables.values()];
    for (const path of [modelPath, reportPath]) if (path !== undefined) await checkWritable(path, inputs);

    const experiment = await readExperiment(experimentPath);
    if (isDiscovery(experiment)) return discoverFrom(experiment, args, { host, hardware, backend });
    if (experiment.forecast) return backtest(experiment, args);
    const read = withSample(args, experiment.read);
    const source = await withTables(await readData(dataPath, read, host), args, experiment, host);
    if (source.readings.length > MANY_COLUMNS) setFlagsFromString("--heap-growing-percent=30");
    const test = testPath === undefined ? undefined : await readTestRows(testPath, source, host.pool);
    const plan = await planRun(source, experiment, { test });
    const early = [...source.notices, ...plan.notices];
    tellNotices(early);

    // Models can share their bins or slots; for one alone, the fingerprints would be wasted.
    const cache = plan.models.length > 1 ? new Cache() : undefined;
    const ran = await runPlan(plan, { hardware, backend, cache, onEvent: announcer() }).finally(() =>
      hardware.close(),
    );
    const { report, trained } = ran;
    tellNotices(report.notices.slice(early.length));
    const winner = report.winner === null ? undefined : trained.get(report.winner);
    try {
      await (isSet("json") ? printJson(report) : print([leaderboard(report)]));
    } finally {
      // The files are wanted even if the output's reader has left.
      if (winner && modelPath !== undefined) {
        const model = await deliver(ran, winner.pipeline.name, { hardware, cache }).finally(() =>
          hardware.close(),
        );
        await writeOutput(modelPath, modelToText(model));
      }
      if (reportPath !== undefined) {
        const run = { plan, report, trained, experiment: { ...plan.experiment, read } };
        const related = [...tables].map(([name, path]) => ({ name, file: basename(path) }));
        const files = { data: basename(dataPath), test: testPath && basename(testPath), related };
        await writeOutput(reportPath, await reportHtml(run, files));
      }
    }
    if (!winner) throw new InputError(`No model could be trained. ${report.models[0].error}`);
    if (!isSet("json")) await print([summaryLines(report, await summaryOf(plan, winner, report))]);
  },
};
