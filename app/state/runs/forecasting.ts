/** Making a forecast, and the one that the open file has. */
import type { Choice } from "../../../src/forecast/output.ts";
import { engine } from "../../../src/worker/client.ts";
import { dataOf, forecastIn, futureTableOf, hold, reading, tableOf } from "../engine/cache.ts";
import { perform, performOnFile } from "../engine/jobs.ts";
import { openTable } from "../engine/open-tables.ts";
import { preview } from "../engine/preview.ts";
import { targetOf } from "../experiment/formula.ts";
import { downloadBlob } from "../files/downloads.ts";
import { ownCopy } from "../files/versions.ts";
import { fileStem, futureFileOf, setUpOf } from "../project/document.ts";
import { relatedOf } from "../project/related.ts";
import { act, currentEntry } from "../project/store.ts";
import { goTo } from "../view/navigation.ts";
import { startWork } from "./work.ts";

export const forecast = () =>
  startWork({
    doing: "Backtesting and forecasting",
    failed: "Could not forecast",
    stop: engine.stopForecast,
    async prepare(entry) {
      const { id, file: dataFile, experiment } = entry;
      const [data, futureFile] = [dataOf(setUpOf(entry)), futureFileOf(entry)];
      const [table, future] = [await hold(data), futureFile && (await hold(futureTableOf(data, futureFile)))];
      return async (onProgress) => {
        const packed = await engine.forecast(table.id, experiment, future?.id, onProgress);
        act.setForecast(id, { dataFile, futureFile, related: relatedOf(entry), experiment, packed });
      };
    },
  });

export const openFutureFile = (given: File) =>
  performOnFile(reading(given), async ({ id, file, experiment }) => {
    const future = await ownCopy(given);
    await hold(futureTableOf(tableOf(file, experiment.read), future));
    act.setFutureFile(id, future);
    goTo("train");
  });

/** Whether a file has the time of the open forecast, only columns of its data, and no value of its target. */
export async function holdsFutureValues(file: File): Promise<boolean> {
  const [entry, data, time] = [currentEntry(), openTable(), preview().forecast?.settled.time];
  if (!entry?.experiment.forecast || !data || file.name === entry.file.name) return false;
  // Opening it as data says what is wrong with it.
  const table = await hold(tableOf(file, undefined)).catch(() => undefined);
  const filled =
    table?.columns.filter(({ missing }) => missing < table.rowCount).map(({ name }) => name) ?? [];
  const others = data.columns.map(({ name }) => name).filter((name) => name !== targetOf(entry.experiment));
  const hasTarget = others.length < data.columns.length;
  return hasTarget && filled.includes(time!) && filled.every((name) => others.includes(name));
}

export function downloadForecast({ dataFile, packed }: { dataFile: File; packed: Blob }, choice: Choice) {
  const name = `${fileStem(dataFile.name)}-forecast.csv`;
  return perform({ busy: `Writing ${name}`, failed: `Could not write ${name}` }, async () =>
    downloadBlob(await engine.downloadForecast((await hold(forecastIn(packed))).id, choice), name),
  );
}
