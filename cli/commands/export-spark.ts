import { Cache } from "../../src/base/cache.ts";
import { isDiscovery } from "../../src/base/task.ts";
import { planDiscovery, type DiscoveryExperiment } from "../../src/discover/plan.ts";
import { runDiscovery } from "../../src/discover/run.ts";
import type { Experiment } from "../../src/experiment/spec/schema.ts";
import type { ReadResult } from "../../src/io/read-table.ts";
import { isAutomatic } from "../../src/experiment/spec/effort.ts";
import type { Plan } from "../../src/experiment/plan/plan.ts";
import { planRun } from "../../src/experiment/plan/plan-run.ts";
import { runPlan } from "../../src/experiment/run/run.ts";
import type { Host } from "../../src/platform/host.ts";
import { Hardware } from "../../src/hardware/hardware.ts";
import type { Command } from "../command.ts";
import { readData, readExperiment } from "../files.ts";
import { print, tell, tellNotices } from "../output.ts";
import { SAMPLE_FLAGS, withSample } from "../sample.ts";
import { TABLE_FLAGS, withTables } from "../tables.ts";
import { hostWith } from "../threads.ts";

function automaticRun(plan: Plan, host: Host) {
  tell("The experiment names no models, so automatic mode runs on DATA first to choose one.");
  const hardware = new Hardware(host);
  const options = { hardware, backend: "auto", cache: new Cache() } as const;
  return runPlan(plan, options).finally(() => hardware.close());
}

async function ofGroups(source: ReadResult, experiment: DiscoveryExperiment, host: Host) {
  const plan = await planDiscovery(source, experiment);
  const hardware = new Hardware(host);
  const found = await runDiscovery(plan, { hardware, pool: host.pool, backend: "auto" }).finally(() =>
    hardware.close(),
  );
  tellNotices(found.report.notices);
  const { groupsScript } = await import("../../src/export/spark/groups.ts");
  return groupsScript(plan, found.model);
}

async function ofModels(source: ReadResult, experiment: Experiment, host: Host) {
  const plan = await planRun(source, experiment);
  tellNotices([...source.notices, ...plan.notices]);
  const run = isAutomatic(experiment) ? await automaticRun(plan, host) : undefined;
  const { sparkScript } = await import("../../src/export/spark/script.ts");
  return sparkScript(plan, run?.report, run?.trained);
}

export const exportSpark: Command = {
  name: "export spark",
  positionals: ["EXPERIMENT", "DATA"],
  flags: { ...TABLE_FLAGS, ...SAMPLE_FLAGS },
  help: "Prints a PySpark script that runs the experiment on files like DATA.",

  async run(args) {
    const [experimentPath, dataPath] = args.positionals;
    const host = hostWith();
    const experiment = await readExperiment(experimentPath);
    const data = await readData(dataPath, withSample(args, experiment.read), host);
    const source = await withTables(data, args, experiment, host);
    const { script, differences } = await (isDiscovery(experiment)
      ? ofGroups(source, experiment, host)
      : ofModels(source, experiment, host));
    for (const { message } of differences) tell(`Differs on Spark: ${message}`);
    await print([script]);
  },
};
