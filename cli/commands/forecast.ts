import { forecastTable, USUAL_INTERVAL } from "../../src/forecast/output.ts";
import { csvChunks } from "../../src/io/write-csv.ts";
import { RAW_FLAG, type Command } from "../command.ts";
import { readExperiment } from "../files.ts";
import { forecastFrom, forecastLeaderboard } from "../forecasting.ts";
import { print, tell } from "../output.ts";
import { TABLE_FLAGS } from "../tables.ts";
import { THREADS_FLAG } from "../threads.ts";

export const forecast: Command = {
  name: "forecast",
  positionals: ["EXPERIMENT", "DATA"],
  flags: {
    future: { value: "FILE", help: "Columns that are known ahead, such as holidays and prices" },
    interval: { value: "LEVEL", help: `Of prediction_low and prediction_high (default: ${USUAL_INTERVAL})` },
    ...TABLE_FLAGS,
    threads: THREADS_FLAG,
    raw: RAW_FLAG,
  },
  help: "Prints the next periods of each series, as CSV.",

  async run(args) {
    const interval = args.number("interval", "a share such as 0.9", (level) => level > 0 && level < 1);
    const result = await forecastFrom(await readExperiment(args.positionals[0]), args);
    tell(forecastLeaderboard(result.report));
    await print(csvChunks(forecastTable(result, { interval }), { raw: args.isSet("raw") }));
  },
};
