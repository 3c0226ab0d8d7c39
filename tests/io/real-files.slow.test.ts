import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { readForScoring } from "../../src/pipeline/read-inputs.ts";
import { readTable } from "../../src/io/read-table.ts";
import { cellsByName, cellsOf } from "../support/cells.ts";
import { lacksShared, sharedPath } from "../support/shared.ts";

const open = (path) => new Blob([readFileSync(sharedPath(`data/${path}`))]);

describe.skipIf(lacksShared("real files"))("real files", () => {
  // The file, its rows and columns, and one column's type, first cell and missing count.
  test.each([
    ["AirQualityUCI.csv", 9357, 15, "AH", "number", 0.7578, 0],
    ["Auto.csv", 397, 9, "horsepower", "integer", 130, 5],
    ["Telco-Customer-Churn.csv", 7043, 21, "TotalCharges", "number", 29.85, 11],
    ["adult.data.gz", 32_561, 15, "c2", "text", "State-gov", 1836],
    ["adult.test.gz", 16_281, 15, "c1", "integer", 25, 0],
    ["ames-housing.csv", 2930, 83, "Lot Frontage", "integer", 141, 490],
    ["bank-full.csv.gz", 45_211, 17, "y", "boolean", false, 0],
    ["california-housing.csv", 20_640, 10, "total_bedrooms", "integer", 129, 207],
    ["data.adult.csv", 16_280, 14, ">50K,<=50K", "text", "<=50K", 0],
    ["letter-recognition.csv", 20_000, 17, "lettr", "text", "T", 0],
    ["taxi-2013.csv.gz", 675_324, 9, "fare_amount", "number", 15.5, 0],
    ["taxi-2017-mixed-dates.csv", 2000, 18, "tpep_pickup_datetime", "datetime", "2017-03-25T08:55:43", 0],
    ["taxi-2018.csv.gz", 120_000, 18, "pickup_datetime", "datetime", "2018-01-11T18:24:44", 0],
    ["taxi-2025.csv.gz", 10_000, 20, "tpep_pickup_datetime", "datetime", "2025-01-01T00:18:38", 0],
    ["titanic.csv", 891, 12, "Age", "number", 22, 177],
    ["winequality-white.csv", 4898, 12, "density", "number", 1.001, 0],
  ])("%s", async (path, rows, width, name, ...expected) => {
    const { table } = await readTable(open(path));
    const cells = cellsOf(table.column(name));
    expect([table.rowCount, table.names.length]).toEqual([rows, width]);
    expect([table.typeOf(name), cells[0], cells.filter((cell) => cell === null).length]).toEqual(expected);
  });

  test("csv-spectrum", async () => {
    const files = readdirSync(sharedPath("data/formats/csv-spectrum/csvs"));
    expect(files.length).toBeGreaterThan(10);
    for (const name of files) {
      const file = open(`formats/csv-spectrum/csvs/${name}`);
      const records = JSON.parse(
        await open(`formats/csv-spectrum/json/${name.replace(".csv", ".json")}`).text(),
      );
      const keys = Object.keys(records[0]);
      const expected = Object.fromEntries(
        keys.map((key) => [key, records.map((record) => record[key] || null)]),
      );
      const { table, readings, dialect } = await readTable(file, {
        types: Object.fromEntries(keys.map((key) => [key, "text"])),
      });
      expect(cellsByName(table), name).toEqual(expected);
      expect(cellsByName((await readForScoring(file, readings, dialect)).spelt), name).toEqual(expected);
    }
  });
});
