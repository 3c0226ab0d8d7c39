import { preparedTable } from "../../src/experiment/plan/prepared.ts";
import { csvChunks } from "../../src/io/write-csv.ts";
import { RAW_FLAG, type Command } from "../command.ts";
import { readData, readExperiment } from "../files.ts";
import { print, tellNotices } from "../output.ts";
import { SAMPLE_FLAGS, withSample } from "../sample.ts";
import { TABLE_FLAGS, withTables } from "../tables.ts";

export const table: Command = {
  name: "table",
  positionals: ["DATA"],
  flags: {
    experiment: { value: "EXPERIMENT", help: "Read the file with its settings, and apply its steps" },
    ...TABLE_FLAGS,
    ...SAMPLE_FLAGS,
    raw: RAW_FLAG,
  },
  help: "Prints the table as clean CSV.",

  async run(args) {
    const experimentPath = args.text("experiment");
    const experiment = experimentPath === undefined ? undefined : await readExperiment(experimentPath);
    const data = await readData(args.positionals[0], withSample(args, experiment?.read));
    const source = await withTables(data, args, experiment);
    const prepared = await preparedTable(source.table, experiment ?? {});
    tellNotices([...source.notices, ...prepared.notices]);
    await print(csvChunks(prepared.table, { raw: args.isSet("raw") }));
  },
};
