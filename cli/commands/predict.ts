import { InputError } from "../../src/base/errors.ts";
import { quote } from "../../src/base/words.ts";
import { csvChunks } from "../../src/io/write-csv.ts";
import { modelFromText } from "../../src/pipeline/model-file.ts";
import { scoreStream } from "../../src/pipeline/score.ts";
import { RAW_FLAG, type Command } from "../command.ts";
import { openFile, readText } from "../files.ts";
import { print, tellNotices } from "../output.ts";
import { hostWith } from "../threads.ts";

function levelFrom(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (Number(text) > 0 && Number(text) < 1) return Number(text);
  throw new InputError(`--interval must be a share such as 0.9, not ${quote(text)}.`);
}

export const predict: Command = {
  name: "predict",
  positionals: ["MODEL", "DATA"],
  flags: {
    raw: RAW_FLAG,
    interval: { value: "LEVEL", help: "Add prediction_low and prediction_high, such as for 0.9" },
  },
  help: "Prints every row of DATA with its prediction, as CSV.",

  async run({ positionals: [modelPath, dataPath], isSet, text }) {
    const interval = levelFrom(text("interval"));
    const pipeline = modelFromText(await readText(modelPath));
    const { notices } = await scoreStream(
      pipeline,
      await openFile(dataPath),
      ({ table }, firstRow) => print(csvChunks(table, { raw: isSet("raw"), header: firstRow === 0 })),
      { pool: hostWith().pool, interval },
    );
    tellNotices(notices);
  },
};
