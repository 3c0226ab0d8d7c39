/** The benchmark's inputs. Generated ones are synthetic, and are kept between runs. */
import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { resolve } from "node:path";
import { maxIndex, mean, sum } from "d3-array";
import { parquetWriteBuffer } from "hyparquet-writer";
import Papa from "papaparse";
import { draw, uniform } from "../src/base/random.ts";
import { syntheticDataset } from "../src/benchmark/synthetic.ts";
import type { Experiment } from "../src/experiment/spec/schema.ts";
import type { NumberFeature } from "../src/features/feature.ts";

export const FOLDER = resolve("build-bench");

export const sharedPath = (path: string) => resolve(process.env.TABFIT_SHARED ?? "../shared", path);

export function dataPath(name: string): string {
  mkdirSync(resolve(FOLDER, "data"), { recursive: true });
  return resolve(FOLDER, "data", name);
}

function generated(name: string, lines: () => Iterable<string>): string {
  const path = dataPath(name);
  if (existsSync(path)) return path;
  const file = openSync(`${path}.part`, "w");
  let text = "";
  for (const line of lines()) {
    text += `${line}\n`;
    if (text.length < 2 ** 20) continue;
    writeSync(file, text);
    text = "";
  }
  writeSync(file, text);
  closeSync(file);
  renameSync(`${path}.part`, path);
  return path;
}

export function experimentFile(name: string, keys: Partial<Experiment>): string {
  const path = dataPath(`${name}.tabfit-experiment.json`);
  writeFileSync(path, JSON.stringify({ format: "tabfit-experiment", version: 1, ...keys }));
  return path;
}

/** Each class scores a row by a line and a wave of its own, with noise, and the highest wins. */
function classOf(cells: number[], row: number, classCount: number): string {
  const scores = Array.from({ length: classCount }, (_, label) => {
    const line = sum(cells, (cell, column) => cell * (2 * uniform(draw(11, label), column) - 1));
    const noise = -Math.log(-Math.log(uniform(draw(12, label), row) || 0.5));
    return 1.5 * (line + Math.sin(2 * cells[label % cells.length])) + noise;
  });
  return `class ${maxIndex(scores)}`;
}

/** Number features, `label`, and `test`, which is 1 in the test rows. */
export function numbersFile(
  trainRows: number,
  testRows: number,
  featureCount: number,
  classCount = 2,
): string {
  return generated(`numbers-${trainRows}-${testRows}x${featureCount}-${classCount}.csv`, function* () {
    const { features, target, rowCount } = syntheticDataset(trainRows + testRows, featureCount);
    const columns = features.map((feature) => (feature as NumberFeature).values);
    const means = columns.map((values) => mean(values)!);
    yield [...features.map(({ name }) => name), "label", "test"].join();
    for (let row = 0; row < rowCount; row++) {
      const cells = columns.map((values) => values[row]);
      const label =
        classCount > 2
          ? classOf(
              cells.map((cell, at) => cell - means[at]),
              row,
              classCount,
            )
          : target.labels[row];
      yield `${cells.join()},${label},${Number(row >= trainRows)}`;
    }
  });
}

/** Orders with times, levels, counts, money and gaps, until the file has `bytes`. */
export function ordersFile(bytes: number): string {
  const cities = ["Zürich", "Lyon", "Porto", '"Washington, D.C."', "Kraków", "Oslo", "Leeds", "Turin"];
  return generated(`orders-${bytes}.csv`, function* () {
    yield "order,placed,shipped,city,product,channel,quantity,price,discount,weight,paid,rating";
    for (let row = 0, written = 0; written < bytes; row++) {
      const below = (column: number, limit: number) => Math.floor(uniform(draw(7, column), row) * limit);
      const time = (seconds: number) =>
        new Date(1.7e12 + seconds * 1000).toISOString().slice(0, 19).replace("T", " ");
      const placed = below(0, 3e7);
      const line = [
        row + 1,
        time(placed),
        time(placed + below(1, 4e5)),
        cities[below(2, cities.length)],
        `SKU-${below(3, 5000)}`,
        below(4, 3) ? "web" : "shop",
        1 + below(5, 9),
        (below(6, 50_000) / 100).toFixed(2),
        below(7, 4) ? 0 : 0.15,
        below(8, 1e6) / 1e4,
        below(9, 10) ? "yes" : "no",
        below(10, 3) ? "" : 1 + below(11, 5),
      ].join();
      written += line.length + 1;
      yield line;
    }
  });
}

/** Synthetic: every fourth column is a category, and the class follows the first number. */
export function shapedFile({
  rows,
  columns,
  levels,
  classes,
}: Record<"rows" | "columns" | "levels" | "classes", number>): string {
  return generated(`shaped-${rows}x${columns}-${levels}-${classes}.csv`, function* () {
    const places = Array.from({ length: columns }, (_, column) => column);
    yield `${places.map((column) => `x${column}`).join()},label,test`;
    for (let row = 0; row < rows; row++) {
      const share = (column: number) => uniform(draw(11, column), row);
      const cells = places.map((at) =>
        at % 4 === 3 ? `L${Math.floor(share(at) * levels)}` : share(at).toFixed(4),
      );
      yield `${cells.join()},C${Math.floor(classes * (0.9 * share(0) + 0.1 * share(columns)))},0`;
    }
  });
}

/** The table of a generated CSV file, with Snappy, in groups of 100,000 rows. */
export function parquetOf(csv: string): string {
  const path = csv.replace(/csv$/, "parquet");
  if (existsSync(path)) return path;
  const text = readFileSync(csv, "utf8").replace(/ (\d\d:\d\d:\d\d)/g, "T$1Z");
  const [names, ...rows] = Papa.parse<unknown[]>(text, { dynamicTyping: true, skipEmptyLines: true }).data;
  const columnData = names.map((name, at) => ({ name: String(name), data: rows.map((row) => row[at]) }));
  writeFileSync(path, new Uint8Array(parquetWriteBuffer({ columnData, rowGroupSize: 100_000 })));
  return path;
}

/** Monthly sales, each series with its own size, trend and season, and noise of up to 10%. */
export function seriesFile(seriesCount: number, months: number): string {
  return generated(`series-${seriesCount}x${months}.csv`, function* () {
    yield "item,month,sales";
    for (let series = 0; series < seriesCount; series++) {
      const [size, growth, phase] = [0, 1, 2].map((trait) => uniform(draw(13, trait), series));
      for (let month = 0; month < months; month++) {
        const usual =
          1000 ** size *
          (1 + (growth * month) / 200) *
          (1 + 0.2 * Math.sin((month / 6 + 2 * phase) * Math.PI));
        const date = new Date(Date.UTC(2000, month)).toISOString().slice(0, 10);
        yield `item ${series},${date},${(usual * (0.9 + 0.2 * uniform(draw(14, series), month))).toFixed(2)}`;
      }
    }
  });
}
