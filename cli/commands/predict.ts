import { InputError } from "../../src/base/errors.ts";
import { csvChunks } from "../../src/io/write-csv.ts";
import { chosenColumns, rowWriter } from "../../src/pipeline/row-choice.ts";
import { scoreStream } from "../../src/pipeline/score.ts";
import type { Table } from "../../src/table/table.ts";
import { columnChoice, listedColumns } from "../column-list.ts";
import { isWhole, RAW_FLAG, type Command } from "../command.ts";
import { openFile, readModel } from "../files.ts";
import { print, tellNotices } from "../output.ts";
import { TABLE_FLAGS, tablesToScore } from "../tables.ts";
import { hostWith } from "../threads.ts";

function withColumns(table: Table, listed: readonly string[]): Table {
  const { names } = table;
  const choices = listed.map((item) => columnChoice(item, names));
  try {
    return chosenColumns(table, choices);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`--columns: ${error.message}`) : error;
  }
}

export const predict: Command = {
  name: "predict",
  positionals: ["MODEL", "DATA"],
  flags: {
    columns: { value: "A,B", help: "Only these columns, in this order; NEW=OLD renames one" },
    top: {
      value: "N",
      help: "Only the N highest predictions, probabilities or outlier scores, highest first",
    },
    interval: { value: "LEVEL", help: "Add prediction_low and prediction_high, such as for 0.9" },
    ...TABLE_FLAGS,
    raw: RAW_FLAG,
  },
  help: "Prints every row of DATA with its prediction, as CSV.",

  async run(args) {
    const { positionals, isSet, text, number } = args;
    const [modelPath, dataPath] = positionals;
    const interval = number("interval", "a share such as 0.9", (level) => level > 0 && level < 1);
    const top = number("top", "a whole number of at least 1", isWhole(1));
    const asked = text("columns");
    const listed = asked === undefined ? undefined : listedColumns(asked);
    const pipeline = await readModel(modelPath);
    const writer = rowWriter(
      pipeline,
      { top, columns: listed && ((table) => withColumns(table, listed)) },
      (table, header) => print(csvChunks(table, { raw: isSet("raw"), header })),
    );
    // An item may rename its column, or name it with a suffix.
    const isSpelt = (heading: string) => listed?.some((item) => item.includes(heading)) ?? true;
    const control = { pool: hostWith().pool, interval, isSpelt, tables: await tablesToScore(args) };
    const { notices } = await scoreStream(pipeline, await openFile(dataPath), writer.take, control);
    tellNotices(notices);
    await writer.end();
  },
};
