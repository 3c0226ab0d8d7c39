/** What `forecast` and `run` share of a forecast. */
import type { Experiment } from "../src/experiment/spec/schema.ts";
import { readFuture } from "../src/forecast/future-file.ts";
import { planForecast } from "../src/forecast/plan.ts";
import type { ForecastReport } from "../src/forecast/result.ts";
import { runForecast } from "../src/forecast/run.ts";
import {
  amountText,
  backtestsInWords,
  byError,
  METHODS,
  shapeInWords,
  shareText,
  signedShareText,
  verdictOn,
} from "../src/present/forecast.ts";
import type { Arguments } from "./command.ts";
import { openFile, readData } from "./files.ts";
import { alignedLines, plainLine, tellNotices } from "./output.ts";
import { withSample } from "./sample.ts";
import { withTables } from "./tables.ts";
import { hostFor } from "./threads.ts";

export async function forecastFrom(experiment: Experiment, args: Arguments) {
  const host = hostFor(args);
  const { pool } = host;
  const futurePath = args.text("future");
  const data = await readData(args.positionals[1], withSample(args, experiment.read), host);
  const source = await withTables(data, args, experiment, host);
  const future =
    futurePath === undefined ? undefined : await readFuture(await openFile(futurePath), source, { pool });
  const plan = await planForecast(source, experiment, { future: future?.table });
  plan.notices.unshift(...source.notices, ...(future?.notices ?? []));
  tellNotices(plan.notices);
  return runForecast(plan, { pool }).finally(() => pool.close());
}

export function forecastLeaderboard(report: ForecastReport): string {
  const { method } = report.forecast;
  const table = [
    ["", "Model", "MAE", "RMSE", "WAPE", "Bias", "In the blend"],
    ...byError(report).map(({ name, weight, backtest: { mae, rmse, wape, bias } }) => [
      name === method ? "*" : "",
      METHODS[name].label,
      ...[mae, rmse].map(amountText),
      shareText(wape),
      signedShareText(bias),
      weight === undefined ? "" : shareText(weight),
    ]),
  ];
  const title = `${report.target}: ${shapeInWords(report).join(", ")}. ${backtestsInWords(report)}.`;
  return plainLine(
    [title, "", ...alignedLines(table), "", `${METHODS[method].label}: ${verdictOn(report, method)}`].join(
      "\n",
    ),
  );
}
