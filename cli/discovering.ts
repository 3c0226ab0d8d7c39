/** `tabfit run` for a task with no target. */
import { basename } from "node:path";
import { InputError } from "../src/base/errors.ts";
import { count } from "../src/base/words.ts";
import type { BackendChoice } from "../src/compute/backend.ts";
import { planDiscovery, type DiscoveryExperiment } from "../src/discover/plan.ts";
import type { DiscoveryReport } from "../src/discover/report.ts";
import { runDiscovery } from "../src/discover/run.ts";
import { reasonsInWords, shareInWords } from "../src/discover/words.ts";
import { discoveryHtml } from "../src/export/report/discovery.ts";
import type { Hardware } from "../src/hardware/hardware.ts";
import { modelToText } from "../src/pipeline/model-file.ts";
import type { Host } from "../src/platform/host.ts";
import type { Arguments } from "./command.ts";
import { readData, writeOutput } from "./files.ts";
import { alignedLines, plainLine, print, printJson, tell, tellNotices } from "./output.ts";
import { withSample } from "./sample.ts";
import { tablePaths, withTables } from "./tables.ts";

const SHOWN_ROWS = 20;

function findingsText({ verdict, rows, clusters, outliers }: DiscoveryReport): string {
  const groups = (clusters?.groups ?? []).map(
    ({ name, size, sentence }) =>
      `${name}: ${count(size, "row")} (${shareInWords(size / rows.prepared)}). ${sentence}`,
  );
  const tried = (clusters?.tried ?? []).map((trial) => [
    trial.count === clusters?.count ? "*" : "",
    String(trial.count),
    ...[trial.silhouette, trial.reference].map((score) => score.toFixed(3)),
  ]);
  const odd = (outliers?.rows ?? [])
    .slice(0, SHOWN_ROWS)
    .map((row) => `Row ${row.row} (${row.score.toFixed(3)}): ${reasonsInWords(row)}`);
  const counts = clusters
    ? ["", ...alignedLines([["", "Groups", "Silhouette", "With no groups"], ...tried])]
    : [];
  return plainLine([verdict, "", ...groups, ...counts, ...odd, ""].join("\n"));
}

export async function discoverFrom(
  experiment: DiscoveryExperiment,
  args: Arguments,
  { host, hardware, backend }: { host: Host; hardware: Hardware; backend: BackendChoice },
): Promise<void> {
  const [dataPath, modelPath, reportPath] = [args.positionals[1], args.text("save"), args.text("report")];
  if (args.text("test") !== undefined)
    throw new InputError(
      '--test does not suit a task with no target. Use --save, and then "tabfit predict".',
    );
  const read = withSample(args, experiment.read);
  const source = await withTables(await readData(dataPath, read, host), args, experiment, host);
  const plan = await planDiscovery(source, { ...experiment, read });
  const found = await runDiscovery(plan, { hardware, pool: host.pool, backend }).finally(() =>
    hardware.close(),
  );
  const { report, model } = found;
  tellNotices(report.notices);
  tell(`Fitted ${model.name}. ${report.backendReason}`);
  if (modelPath !== undefined) await writeOutput(modelPath, modelToText(model));
  if (reportPath !== undefined) {
    const related = [...tablePaths(args)].map(([name, path]) => ({ name, file: basename(path) }));
    await writeOutput(reportPath, discoveryHtml(found, { data: basename(dataPath), related }));
  }
  await (args.isSet("json") ? printJson(report) : print([findingsText(report)]));
}
